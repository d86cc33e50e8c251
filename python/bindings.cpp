// The C++ API for Python, as the private module icosian._core. It converts values and releases the
// GIL; all that users see is in the Python files beside it.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "batch.hpp"
#include "icosian/icosian.hpp"
#include "io/distance_matrix.hpp"
#include "io/doubts.hpp"
#include "io/files/output_file.hpp"
#include "io/table/frame.hpp"
#include "io/table/table.hpp"
#include "io/text/numerals.hpp"
#include "io/timetable_reader.hpp"
#include "runtime/os/paths.hpp"
#include "solver/limits.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace icosian {
namespace {

using Array = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Path = std::filesystem::path;
using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

std::span<const double> span_of(const Array& array) { return {array.data(), array.size()}; }

nb::object to_python(const std::optional<Length>& length) {
  if (!length) return nb::none();
  return length->integer() ? nb::cast(*length->integer()) : nb::cast(static_cast<double>(*length));
}

std::optional<Length> length_from(nb::handle value) {
  if (value.is_none()) return std::nullopt;
  if (nb::isinstance<nb::int_>(value)) return Length(nb::cast<std::int64_t>(value));
  return Length(nb::cast<double>(value));
}

nb::tuple to_python(const Progress& progress) {
  return nb::make_tuple(progress.seconds, progress.work, to_python(progress.length),
                        to_python(progress.lower_bound), progress.series);
}

nb::dict to_python(const Solution& solution) {
  nb::list history;
  for (const Progress& progress : solution.history) history.append(to_python(progress));
  nb::dict fields;
  fields["status"] = to_string(solution.status);
  fields["stopped_by"] = to_string(solution.stopped_by);
  fields["length"] = to_python(solution.length);
  fields["lower_bound"] = to_python(solution.lower_bound);
  fields["gap"] = solution.gap;
  fields["closed"] = solution.closed;
  fields["tour"] = solution.tour;
  fields["reversed"] = solution.reversed;
  fields["walk"] = solution.walk;
  fields["arrivals"] = solution.arrivals;
  fields["subtours"] = solution.subtours;
  fields["reason"] = solution.reason;
  fields["warnings"] = solution.warnings;
  fields["method"] = solution.method;
  fields["seconds"] = solution.seconds;
  fields["work"] = solution.work;
  fields["seed"] = solution.seed;
  fields["threads"] = solution.threads;
  fields["history"] = history;
  return fields;
}

template <class Enum>
Enum named(nb::handle name, Enum last) {
  for (int value = 0; value <= static_cast<int>(last); ++value) {
    if (to_string(Enum(value)) == nb::cast<std::string_view>(name)) return Enum(value);
  }
  throw InputError("unknown word in a solution: " + nb::cast<std::string>(name));
}

/// Python holds a solution as plain values, so that it pickles.
Solution solution_from(nb::handle object) {
  Solution solution{.status = named(object.attr("status"), Status::kUnknown),
                    .stopped_by = named(object.attr("stopped_by"), StoppedBy::kFinished),
                    .length = length_from(object.attr("length")),
                    .lower_bound = length_from(object.attr("lower_bound"))};
  const auto take = [&]<class T>(const char* name, T& field) {
    field = nb::cast<T>(object.attr(name));
  };
  take("gap", solution.gap);
  take("closed", solution.closed);
  take("tour", solution.tour);
  take("reversed", solution.reversed);
  take("walk", solution.walk);
  take("arrivals", solution.arrivals);
  take("subtours", solution.subtours);
  take("reason", solution.reason);
  take("method", solution.method);
  take("seconds", solution.seconds);
  take("work", solution.work);
  take("seed", solution.seed);
  take("threads", solution.threads);
  for (const nb::handle row : object.attr("history")) {
    solution.history.push_back({nb::cast<double>(row.attr("seconds")),
                                nb::cast<double>(row.attr("work")), length_from(row.attr("length")),
                                length_from(row.attr("lower_bound"))});
  }
  return solution;
}

nb::object answer_of(python::Job& job) {
  if (!job.solution) return nb::none();
  Solution solution = std::move(*job.solution);
  if (!solution.checkpoint_failure.empty())
    solution.warnings.push_back(solution.checkpoint_failure);
  nb::dict fields = to_python(solution);
  fields["log"] = job.log;
  return fields;
}

/// Waits for the batch in short steps, and calls `on_wait` after each, which is when Python runs
/// its signal handlers. Returns what that raised, or None.
nb::object supervise(python::Batch& batch, nb::handle on_wait) {
  constexpr std::chrono::milliseconds kStep(50);
  nb::object failure = nb::none();
  while (true) {
    {
      const nb::gil_scoped_release release;
      if (batch.wait_for(kStep)) return failure;
    }
    if (!failure.is_none()) continue;
    try {
      if (!on_wait(batch.jobs_done()).is(nb::bool_(true))) batch.interrupt_running();
    } catch (const nb::python_error& error) {
      failure = nb::borrow(error.value());
      batch.cancel();
    }
  }
}

/// Returns the answers, and what `on_wait` raised. `on_progress` must not raise.
nb::tuple run(const std::vector<Problem>& problems, std::vector<Options> options,
              std::size_t workers, nb::handle on_progress, nb::handle on_wait,
              const std::optional<Path>& certificate) {
  std::vector<python::Job> jobs;
  for (std::size_t i = 0; i < problems.size(); ++i) {
    python::Job& job = jobs.emplace_back(python::Job{problems[i], std::move(options.at(i))});
    if (certificate) job.certificate = os::to_text(*certificate);
    if (on_progress.is_none()) continue;
    job.options.on_progress = [on_progress](const Progress& progress) {
      const nb::gil_scoped_acquire gil;
      return nb::cast<bool>(on_progress(to_python(progress)));
    };
  }
  std::optional<python::Batch> batch;
  {
    const nb::gil_scoped_release release;
    batch.emplace(jobs, workers);
  }
  const nb::object failure = supervise(*batch, on_wait);
  if (failure.is_none()) batch->rethrow_failure();
  nb::list answers;
  for (python::Job& job : jobs) answers.append(answer_of(job));
  return nb::make_tuple(answers, failure);
}

ReadOptions read_options(const nb::dict& given) {
  ReadOptions options;
  const auto take = [&]<class T>(const char* name, T& field) {
    if (given.contains(name)) field = nb::cast<T>(given[name]);
  };
  take("input_format", options.input_format);
  take("metric", options.metric);
  take("directed", options.directed);
  take("columns", options.columns);
  take("decimal_mark", options.decimal_mark);
  take("no_edge", options.no_edge);
  take("label", options.label);
  take("cost", options.cost);
  take("sheet", options.sheet);
  take("windows", options.windows);
  take("service", options.service);
  if (given.contains("speed")) options.speed = nb::cast<double>(given["speed"]);
  return options;
}

/// Without a metric, the points are in a plane unless they look like degrees, which gets a warning.
Problem from_points(const Array& points, const std::string& metric) {
  const std::string name = metric.empty() ? "euclidean" : metric;
  Problem::Data data;
  if (points.shape(1) > 3) {
    io::set_vectors(data, span_of(points), points.shape(1), find_metric(name));
  } else {
    data = Problem::from_points(span_of(points), static_cast<int>(points.shape(1)), name).data();
    io::warn_of_degrees(data, {.metric = metric}, io::Naming::kUnnamed);
  }
  return Problem(std::move(data));
}

Problem from_strokes(const Array& strokes, const std::string& metric, bool directed) {
  Problem::Data data = Problem::from_strokes(span_of(strokes), metric).data();
  if (directed) io::make_strokes_one_way(data);
  return Problem(std::move(data));
}

Problem with_doubts_of_costs(const Problem& problem) {
  Problem::Data data = problem.data();
  io::warn_of_negative_marks(data);
  io::warn_of_zeros(data);
  return Problem(std::move(data));
}

Problem from_matrix(const Array& matrix) {
  return with_doubts_of_costs(Problem::from_matrix(span_of(matrix)));
}

Problem from_edges(int size, const std::vector<std::tuple<int, int, double>>& edges,
                   bool directed) {
  std::vector<Link> links;
  links.reserve(edges.size());
  for (const auto& [from, to, cost] : edges) links.push_back({from, to, cost});
  return with_doubts_of_costs(Problem::from_edges(size, links, directed));
}

template <class Number>
using Vector = nb::ndarray<const Number, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

Problem from_frame(const std::vector<std::string>& names, const nb::list& columns,
                   const nb::dict& options) {
  io::Frame frame{names};
  for (const nb::handle column : columns) {
    if (Vector<double> reals; nb::try_cast(column, reals, false)) {
      frame.columns.emplace_back(std::span(reals.data(), reals.size()));
    } else if (Vector<std::int64_t> integers; nb::try_cast(column, integers, false)) {
      frame.columns.emplace_back(std::span(integers.data(), integers.size()));
    } else {
      frame.columns.emplace_back(nb::cast<std::vector<std::string>>(column));
    }
  }
  return io::parse_frame(frame, read_options(options));
}

/// The coordinates of each instance, for a file that has several. Otherwise nothing.
std::vector<std::vector<double>> instances_in(const nb::bytes& bytes, const std::string& name,
                                              const nb::dict& options) {
  const std::vector<Problem> problems =
      parse_all(std::string(bytes.c_str(), bytes.size()), read_options(options), name);
  std::vector<std::vector<double>> instances;
  if (problems.size() < 2) return instances;
  for (const Problem& problem : problems) {
    std::vector<double>& coordinates = instances.emplace_back();
    for (const Point point : problem.data().points()->xy)
      coordinates.insert(coordinates.end(), {point.x, point.y});
  }
  return instances;
}

/// Each window is two texts. There is one service time for all nodes, or one for each.
Problem with_times(const Problem& problem, const std::vector<std::vector<std::string>>& windows,
                   const std::vector<std::string>& service, std::optional<double> speed) {
  const auto cell = [](const std::string& text, const char* name, std::size_t index) {
    return io::TimeCell{
        text, [name, index](const std::string& cause) {
          throw InputError(std::string(name) + '[' + std::to_string(index) + "]: " + cause);
        }};
  };
  io::TimetableReader reader(speed);
  for (std::size_t i = 0; i < windows.size(); ++i)
    reader.add_window(cell(windows[i].at(0), "windows", i), cell(windows[i].at(1), "windows", i));
  for (std::size_t i = 0; i < service.size(); ++i)
    reader.add_service(cell(service[i], "service", i));
  Problem::Data data = problem.data();
  reader.finish(data);
  return Problem(std::move(data));
}

int checked(const Problem& problem, int node) {
  if (node < 0 || node >= problem.size()) throw nb::index_error("there is no such node");
  return node;
}

void bind_problem(nb::module_& module) {
  nb::class_<Problem>(module, "Problem")
      .def_prop_ro("size", &Problem::size)
      .def_prop_ro("directed", &Problem::directed)
      .def_prop_ro("metric", &Problem::metric)
      .def_prop_ro("name", &Problem::name)
      .def_prop_ro("description", &Problem::description)
      .def_prop_ro("warnings", &Problem::warnings)
      .def_prop_ro("named", [](const Problem& self) { return !self.data().labels.implied(); })
      .def_prop_ro("timed", [](const Problem& self) { return self.timetable() != nullptr; })
      .def("with_times", &with_times, "windows"_a, "service"_a, "speed"_a.none())
      .def("find", [](const Problem& self, std::string_view label) { return self.find(label); })
      .def("label", [](const Problem& self, int node) { return self.label(checked(self, node)); })
      .def("cost", [](const Problem& self, int from,
                      int to) { return self.cost(checked(self, from), checked(self, to)); })
      .def("set_labels",
           [](Problem& self, const std::vector<std::string>& labels) { self.set_labels(labels); })
      .def(
          "write",
          [](const Problem& self, const Path& path) { return write(os::to_text(path), self); },
          WithoutGil());

  module.def("from_points", &from_points);
  module.def("from_strokes", &from_strokes, "strokes"_a, "metric"_a, "directed"_a = false);
  module.def("from_matrix", &from_matrix, WithoutGil());
  module.def("from_edges", &from_edges);
  module.def("from_frame", &from_frame);
  module.def("read", [](const nb::bytes& bytes, const std::string& name, const nb::dict& given) {
    std::string copy(bytes.c_str(), bytes.size());
    const ReadOptions options = read_options(given);
    const nb::gil_scoped_release release;
    return parse(std::move(copy), options, name);
  });
  module.def("instances_in", &instances_in);
  module.def("recognises", [](const std::vector<std::string>& names, const nb::dict& options) {
    return io::frame_columns(names, read_options(options)).has_value();
  });
  module.def("is_text", [](std::string_view cell) { return io::is_text(io::Cell{cell}); });
  module.def("is_missing", [](std::string_view cell) { return io::is_missing(cell); });
}

void bind_options(nb::module_& module) {
  nb::class_<Options>(module, "Options")
      .def(nb::init<>())
      .def_rw("method", &Options::method)
      .def_rw("set", &Options::set)
      .def_prop_rw(
          "time_limit",
          [](const Options& self) {
            return self.time_limit ? std::optional(self.time_limit->count()) : std::nullopt;
          },
          [](Options& self, double seconds) { self.time_limit.emplace(seconds); })
      .def_rw("work_limit", &Options::work_limit)
      .def_rw("gap", &Options::gap)
      .def_rw("target", &Options::target)
      .def_rw("seed", &Options::seed)
      .def_rw("threads", &Options::threads)
      .def_rw("open", &Options::open)
      .def_rw("start", &Options::start)
      .def_rw("end", &Options::end)
      .def_rw("fix", &Options::fix)
      .def_rw("forbid", &Options::forbid)
      .def_rw("before", &Options::before)
      .def_rw("revisit", &Options::revisit)
      .def_rw("initial_tour", &Options::initial_tour)
      .def_prop_rw(
          "checkpoint", [](const Options& self) { return os::to_path(self.checkpoint); },
          [](Options& self, const Path& path) { self.checkpoint = os::to_text(path); })
      .def("count_as_spent", [](Options& self, double seconds) {
        using Clock = std::chrono::steady_clock;
        const std::chrono::duration<double> spent(seconds);
        self.started = Clock::now() - std::chrono::duration_cast<Clock::duration>(spent);
      });
  module.def("seconds_allowed",
             [](const Options& options) { return solver::limits_of(options, 0).seconds; });
}

nb::list list_methods() {
  nb::list rows;
  for (const MethodInfo& method : methods()) {
    nb::list settings;
    for (const SettingInfo& setting : method.settings) {
      settings.append(
          nb::make_tuple(setting.name, setting.default_value, setting.values(), setting.help));
    }
    rows.append(nb::make_tuple(method.name, method.help, settings, method.series));
  }
  return rows;
}

}  // namespace
}  // namespace icosian

NB_MODULE(_core, module) {
  using namespace icosian;
  // A daemon thread may still hold objects at exit, which is no leak.
  nb::set_leak_warnings(false);
  nb::exception<InputError>(module, "InputError", PyExc_ValueError).attr("__module__") = "icosian";
  nb::exception<OutputError>(module, "OutputError", PyExc_OSError).attr("__module__") = "icosian";
  bind_problem(module);
  bind_options(module);
  module.def("solve", &run, "problems"_a, "options"_a, "workers"_a, "on_progress"_a.none(),
             "on_wait"_a, "certificate"_a.none());
  module.def("check",
             [](const Problem& problem, const std::vector<int>& tour, const Options& options) {
               const Verdict verdict = check(problem, tour, options);
               if (!verdict.valid) throw InputError(verdict.fault);
               return to_python(verdict.length);
             });
  module.def("render", [](const Problem& problem, nb::handle solution, const std::string& format) {
    return render(problem, solution_from(solution), format);
  });
  module.def("write", [](const Problem& problem, nb::handle solution, const Path& path) {
    write(os::to_text(path), problem, solution_from(solution));
  });
  module.def("read_tour", [](const Path& path, const Problem& problem) {
    return read_tour(os::to_text(path), problem);
  });
  module.def("require_writable", [](const Path& path) { io::require_writable(os::to_text(path)); });
  module.def("write_file", [](const Path& path, std::string_view text) {
    io::write_file(os::to_text(path), text);
  });
  module.def("methods", &list_methods);
  module.def("available_threads", &available_threads);
  module.def("version", &version);
}
