// Picks the reader by what the text holds. A file's extension is too often wrong or absent.
#include <fmt/format.h>

#include <algorithm>

#include "core/encoding.hpp"
#include "core/words.hpp"
#include "io/distance_matrix.hpp"
#include "io/doubts.hpp"
#include "io/files/output_file.hpp"
#include "io/readers.hpp"
#include "io/table/frame.hpp"
#include "io/table/vocabulary.hpp"
#include "io/timetable_reader.hpp"
#include "problem/build.hpp"
#include "runtime/os/paths.hpp"

namespace icosian {
namespace {

using Reader = Problem::Data (*)(const io::Source&, const ReadOptions&);

/// A table may begin with a bracket too, as in `[Depot],3,4`.
bool looks_like_json(std::string_view text) {
  text = trim(text);
  // JSON has no comments or fences, and its reader is the one to say so.
  if (text.starts_with("//") || text.starts_with("/*") || text.starts_with("```")) {
    take_line(text);
    return text.find_first_of("[{") == 0;
  }
  if (!text.starts_with('[') && !text.starts_with('{')) return false;
  const std::string_view rest = trim(text.substr(1));
  if (text.starts_with('{'))
    return rest.empty() || rest.find_first_of("\"'}") == 0 || text.ends_with('}');
  return rest.empty() || rest.find_first_of("[]{") == 0 || text.ends_with(']');
}

bool looks_like_xml(std::string_view text) {
  text = trim(text);
  return text.starts_with("<?xml") || text.starts_with("<gpx") ||
         (text.starts_with('<') && text.ends_with('>'));
}

/// By the name of the first element, which may have a prefix.
bool looks_like_kml(std::string_view text) {
  for (std::size_t at = text.find('<'); at < text.size() - 1; at = text.find('<', at + 1)) {
    if (text.substr(at, 4) == "<!--") at = std::min(text.find("-->", at), text.size() - 2);
    if (!is_letter(text[at + 1])) continue;
    const std::string name = lower(text.substr(at + 1, text.find_first_of(" \t\n/>", at) - at - 1));
    return name == "kml" || name.ends_with(":kml");
  }
  return false;
}

/// Null for one instance a line.
Reader reader_for(const io::Source& source, const ReadOptions& options) {
  const std::string_view text = source.text();
  const std::string& format = options.input_format;
  if (format == "instances") return nullptr;
  if (format == "tsplib") return io::read_tsplib;
  if (format == "gpx" || format == "kml") return format == "gpx" ? io::read_gpx : io::read_kml;
  if (format.empty() && looks_like_xml(text))
    return looks_like_kml(text) ? io::read_kml : io::read_gpx;
  if (format.ends_with("json") || looks_like_json(text)) return io::read_json;
  if (!format.empty() || source.sheet()) return io::read_table;
  if (io::looks_like_tsplib(text)) return io::read_tsplib;
  return options.columns.empty() && io::looks_like_instances(text) ? nullptr : io::read_table;
}

void validate_read_options(const ReadOptions& options) {
  constexpr std::string_view kFormats =
      "tsplib points matrix edges segments json geojson gpx kml instances";
  if (const std::string& format = options.input_format;
      !format.empty() && (!io::listed(kFormats, format) || format.find(' ') != std::string::npos)) {
    throw InputError(
        fmt::format("unknown input format {}; the formats are {}", excerpt(format), kFormats));
  }
  if (!options.metric.empty()) find_metric(options.metric);
  if (const std::string& mark = options.decimal_mark;
      !mark.empty() && mark != "point" && mark != "comma") {
    throw InputError(fmt::format("the decimal mark is point or comma, not {}", excerpt(mark)));
  }
  if (options.columns.size() > 4 && options.input_format != "points") {
    throw InputError(fmt::format("--columns takes {} names only with --input-format points",
                                 options.columns.size()));
  }
  if (!options.columns.empty() && options.columns.size() != 4 &&
      options.input_format == "segments") {
    throw InputError(
        fmt::format("--columns takes 4 names for strokes, not {}", options.columns.size()));
  }
}

/// An option that had no effect would leave the user with the answer to another problem.
void refuse_idle_options(const io::Source& source, const ReadOptions& options, Reader reader,
                         const Problem::Data& data) {
  const auto refuse = [&](std::string_view option, std::string_view kinds) {
    source.fail(fmt::format("{} applies to {}, and this is {}", option, kinds, data.description));
  };
  const bool listed_costs = data.metric == "matrix" || data.metric == "edges";
  const bool has_columns = reader == io::read_table || reader == io::read_json;
  if (!options.metric.empty() && listed_costs && (data.matrix() != nullptr || !data.display))
    refuse("--metric", "points");
  if (options.directed && !data.directed && !data.strokes)
    refuse("--directed", "edges, matrices and strokes");
  if (!options.no_edge.empty() && !listed_costs) refuse("--no-edge", "matrices and edges");
  if (!options.cost.empty() && !(listed_costs && has_columns))
    refuse("--cost", "a table of edges or a routing engine's reply");
  if (!options.label.empty() && !has_columns && reader != io::read_kml)
    refuse("--label", "tables, JSON and KML");
}

/// Those that mean the same for every format.
void apply_options(const io::Source& source, const ReadOptions& options, Reader reader,
                   Problem::Data& data) {
  refuse_idle_options(source, options, reader, data);
  io::apply_time_options(source, options, data);
  if (data.strokes && (options.directed || data.directed)) {
    data.directed = false;
    io::naming(source, [&] { io::make_strokes_one_way(data); });
  }
  if (!options.no_edge.empty()) return;
  io::warn_of_negative_marks(data);
  if (reader != io::read_tsplib) io::warn_of_zeros(data);
}

/// The file's name without its folder and extensions.
std::string stem_of(std::string_view path) {
  path = os::file_name(path);
  if (io::extension_of(path) == "gz") path.remove_suffix(3);
  return valid_utf8(std::string(path.substr(0, path.rfind('.'))));
}

}  // namespace

std::vector<Problem> parse_all(std::string bytes, const ReadOptions& options,
                               const std::string& name) {
  validate_read_options(options);
  const io::Source source(std::move(bytes), name, options.sheet);
  const Reader reader = reader_for(source, options);
  std::vector<Problem::Data> all;
  if (reader == nullptr) {
    all = io::read_instances(source, options);
  } else {
    all.push_back(reader(source, options));
  }
  std::vector<Problem> problems;
  for (Problem::Data& data : all) {
    apply_options(source, options, reader, data);
    if (all.size() > 1) data.name = fmt::format("{}:{}", stem_of(name), data.name);
    if (data.name.empty()) data.name = stem_of(name);
    if (!source.encoding().empty()) data.description += ", in " + source.encoding();
    if (const auto& sheet = source.sheet())
      data.warnings.insert(data.warnings.end(), sheet->warnings.begin(), sheet->warnings.end());
    problems.emplace_back(std::move(data));
  }
  return problems;
}

Problem parse(std::string bytes, const ReadOptions& options, const std::string& name) {
  std::vector<Problem> problems = parse_all(std::move(bytes), options, name);
  if (problems.size() == 1) return std::move(problems[0]);
  throw InputError(fmt::format("{}: this takes one instance, and the file has {}, one a line", name,
                               problems.size()));
}

Problem io::parse_frame(const Frame& frame, const ReadOptions& options) {
  validate_read_options(options);
  auto [source, data] = read_frame(frame, options);
  apply_options(source, options, read_table, data);
  data.name = source.name();
  return Problem(std::move(data));
}

std::vector<Problem> read_all(const std::string& path, const ReadOptions& options) {
  return parse_all(io::load_bytes(path), options, path == "-" ? "standard input" : path);
}

Problem read(const std::string& path, const ReadOptions& options) {
  return parse(io::load_bytes(path), options, path == "-" ? "standard input" : path);
}

}  // namespace icosian
