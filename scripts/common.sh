# Shared by the scripts beside it: finds or installs the tools, and builds. It prints only to
# standard error, so that standard output belongs to the program that a script runs.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/build/venv
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# Each row: what it is needed for, the Debian package, and how to detect it on other systems.
# Only Debian installs an `optional` one. Elsewhere CMake fetches the libraries that are missing,
# and the static link and the tests with R or MPI do without.
requirements() {
  cat <<'END'
build g++                 command  c++
build cmake               command  cmake
build ninja-build         command  ninja
build pkgconf             optional
build coinor-libcbc-dev   optional
build libminizip-dev      optional
build libpugixml-dev      optional
build libutf8proc-dev     optional
build zlib1g-dev          optional
build libcadical-dev      optional
build libfmt-dev          optional
build libcli11-dev        optional
build nlohmann-json3-dev  optional
build libtomlplusplus-dev optional
build libfast-float-dev   optional
build libgfortran-12-dev  optional
test  libgtest-dev        optional
test  python3-dev         command  python3
test  python3-venv        python   ensurepip
lint  python3-venv        python   ensurepip
lint  git                 command  git
lint  clang-format        command  clang-format
lint  clang-tidy          command  clang-tidy
lint  shellcheck          command  shellcheck
lint  libopenmpi-dev      module   ompi-c
lint  coinor-libcbc-dev   module   cbc
mpi   libopenmpi-dev      optional
mpi   openmpi-bin         optional
clients r-cran-tsp        optional
package dpkg-dev          command  dpkg
package file              command  file
package python3-dev       command  python3
package python3-venv      python   ensurepip
windows g++-mingw-w64-x86-64-posix command x86_64-w64-mingw32-g++-posix
wine  wine                command  wine
wine  wine64              optional
arm   g++-aarch64-linux-gnu command aarch64-linux-gnu-g++
arm   qemu-user           command  qemu-aarch64
clang clang-19            command  clang++-19
clang libc++-19-dev       optional
clang libc++abi-19-dev    optional
mpich mpich               command  mpiexec.mpich
mpich libmpich-dev        optional
END
}

fail() {
  echo "icosian: $*" >&2
  exit 4
}

on_debian_12() {
  grep -qsx 'ID=debian' /etc/os-release && grep -qsx 'VERSION_ID="12"' /etc/os-release
}

detected() {
  case $1 in
    command) command -v "$2" ;;
    module) pkg-config --exists "$2" ;;
    python) python3 -c "import $2" ;;
  esac >/dev/null 2>&1
}

install_packages() {
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "run this as root, then try again: apt-get install $*"
    as_root=(sudo "${as_root[@]}")
  fi
  local apt=("${as_root[@]}" apt-get -q -o Acquire::Retries=3 -o DPkg::Lock::Timeout=120)
  echo "Installing $*" >&2
  # One unreachable source fails the update, though the others may have all that is needed.
  "${apt[@]}" update >&2 </dev/null || true
  "${apt[@]}" install -y --no-install-recommends "$@" >&2 </dev/null || fail "could not install $*"
}

# need PURPOSE...: on Debian 12, installs what is missing. Elsewhere, names it and exits.
need() {
  local purpose package kind name missing=() debian=false
  if on_debian_12; then debian=true; fi
  while read -r purpose package kind name; do
    [[ " $* " == *" $purpose "* ]] || continue
    if $debian; then
      [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
        missing+=("$package")
    elif ! detected "$kind" "$name"; then
      missing+=("$name (in Debian: $package)")
    fi
  done < <(requirements)
  ((${#missing[@]} > 0)) || return 0
  $debian || fail "please install what is missing:$(printf '\n  %s' "${missing[@]}")"
  install_packages "${missing[@]}"
}

# Makes build/venv hold exactly the packages of requirements.txt.
need_venv() {
  local wanted=$root/scripts/requirements.txt
  if cmp -s "$wanted" "$venv/requirements.txt"; then return; fi
  echo "Installing the Python tools in $venv" >&2
  local python=${PYTHON:-python3}
  "$python" -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14))' ||
    fail "the tests' packages need Python 3.11 to 3.13; set PYTHON to one"
  "$python" -m venv --clear "$venv" >&2
  "$venv/bin/pip" install -q --no-deps --no-compile --retries 10 -r "$wanted" >&2 ||
    fail "could not install $wanted"
  cp "$wanted" "$venv/requirements.txt"
}

# On Debian 12, fills build/sources from Debian's source packages and headers, so that a build which
# takes no library from the system needs no other server. Four of the archives are the pinned ones,
# and CMake checks their hashes. Elsewhere CMake downloads everything.
need_sources() {
  if [[ -n ${ICOSIAN_SOURCES:-} ]] || ! on_debian_12; then return; fi
  export ICOSIAN_SOURCES=$root/build/sources
  [[ ! -d $ICOSIAN_SOURCES ]] || return 0
  local work=$ICOSIAN_SOURCES.new name package folder
  rm -rf "$work"
  mkdir -p "$work"/apt/lists/partial "$work"/{fmt,zlib}
  # shellcheck disable=SC2016
  apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
    'Release: bookworm' 'Component: main' | sort -u >"$work/apt/sources.list"
  local apt=(apt-get -qq -o "Dir::Etc::sourcelist=$work/apt/sources.list" -o Dir::Etc::sourceparts=-
    -o "Dir::State::lists=$work/apt/lists" -o "Dir::Cache=$work/apt" -o APT::Sandbox::User=root)
  echo "Fetching the sources of the libraries into $ICOSIAN_SOURCES" >&2
  "${apt[@]}" update >&2 || true
  (cd "$work/apt" && "${apt[@]}" source --download-only --tar-only \
    cadical fmtlib googletest pugixml utf8proc zlib >&2) || fail "could not fetch Debian's sources"
  for name in "$work"/apt/{cadical,googletest,pugixml,utf8proc}_*.orig.tar.gz; do
    mv "$name" "$work/$(basename "$name" .orig.tar.gz | tr _ -).tar.gz"
  done
  for name in fmt zlib; do
    (cd "$work/$name" && cmake -E tar xf "$work/apt/$name"*.orig.tar.* && mv ./*/* .)
  done
  while read -r name package folder; do
    mkdir -p "$work/$name/include"
    cp -r "/usr/include/$folder" "$work/$name/include/"
    cp "/usr/share/doc/$package/copyright" "$work/$name/LICENSE"
  done <<'END'
cli11        libcli11-dev        CLI
fast_float   libfast-float-dev   fast_float
json         nlohmann-json3-dev  nlohmann
tomlplusplus libtomlplusplus-dev toml++
END
  rm -r "$work/apt"
  mv "$work" "$ICOSIAN_SOURCES"
}

# configure PRESET [CMAKE OPTION...]. An existing tree keeps its settings. In CI a warning of the
# release build is an error.
configure() {
  local preset=$1 log
  shift
  cmake --version | awk -F'[ .]' 'NR == 1 { recent = 100 * $3 + $4 >= 325 } END { exit !recent }' ||
    fail "please install CMake 3.25 or later, as with: pip install cmake"
  [[ -z ${CI:-} || $preset != release ]] || set -- -DCMAKE_COMPILE_WARNING_AS_ERROR=ON "$@"
  log=$(cmake -S "$root" --preset "$preset" "$@" 2>&1) || fail "CMake failed:"$'\n'"$log"
}

# build PRESET TARGET...: silent if there is nothing to do.
build() {
  ninja -C "$root/build/$1" -j "$jobs" "${@:2}" </dev/null 2>&1 |
    while IFS= read -r line; do
      [[ $line =~ Entering\ directory|Re-checking\ glob|no\ work\ to\ do ]] || printf '%s\n' "$line"
    done >&2 ||
    fail "the build failed"
}
