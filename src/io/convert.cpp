// A problem in another format. Every digit is kept. JSON holds all of a problem; for what the
// others cannot hold there is a warning, with the option that makes up for it.
#include "io/convert.hpp"

#include <fmt/format.h>

#include <array>
#include <optional>

#include "core/words.hpp"
#include "io/answer/writers.hpp"
#include "io/files/output_file.hpp"
#include "io/json/ordering.hpp"
#include "io/readers.hpp"
#include "io/text/escape.hpp"
#include "io/tsplib/tsplib_ordering.hpp"
#include "problem/build.hpp"

namespace icosian::io {
namespace {

using Warnings = std::vector<std::string>;

/// The SCALE of a TSPLIB file, if it is not that of the metric.
std::optional<double> own_scale(const Problem::Data& data) {
  const Points* points = data.points();
  if (points == nullptr || points->scale == find_metric(data.metric).scale) return std::nullopt;
  return points->scale;
}

/// Each once.
std::vector<Link> links_of(const Problem::Data& data) {
  std::vector<Link> links;
  for (Node from = 0; from < data.size; ++from) {
    for (const Neighbour& to : data.graph()->neighbours(from)) {
      if (data.directed || from < to.node) links.push_back({from, to.node, data.value(to.cost)});
    }
  }
  return links;
}

void append_matrix_row(std::string& text, const Problem::Data& data, Node from,
                       std::string_view separator, std::string_view no_edge) {
  for (Node to = 0; to < data.size; ++to) {
    if (to > 0) text += separator;
    if (const double cost = data.cost(from, to); cost != kInfinity) {
      append_real(text, cost);
    } else {
      text += no_edge;
    }
  }
}

void append_coordinates(std::string& text, const Points& points, Node site,
                        std::string_view separator, bool swapped = false) {
  const auto [x, y] = points.xy[site];
  append_real(text, swapped ? y : x);
  append_real(text += separator, swapped ? x : y);
  if (!points.z.empty()) append_real(text += separator, points.z[site]);
}

/// Calls `append_item(i)` for each item, on a line of its own.
template <class Function>
void append_json_rows(std::string& json, std::string_view name, std::size_t count,
                      Function append_item) {
  json += fmt::format(",\n\"{}\": [", name);
  for (std::size_t i = 0; i < count; ++i) {
    json += i == 0 ? "\n[" : ",\n[";
    append_item(static_cast<Node>(i));
    json += ']';
  }
  json += "\n]";
}

std::string problem_json(const Problem& problem, Warnings& /*warnings*/) {
  const Problem::Data& data = problem.data();
  const std::optional<double> scale = own_scale(data);
  const std::string ordering = ordering_json(data);
  std::string json =
      fmt::format(R"({{"format": {}, "name": )", scale || !ordering.empty() ? kProblemFormat : 1);
  append_json_string(json, data.name);
  json += fmt::format(R"(, "nodes": {}, "metric": "{}", "directed": {})", data.size, data.metric,
                      data.directed);
  if (scale) append_real(json += R"(, "scale": )", *scale);
  if (!data.labels.implied()) {
    json += ",\n\"labels\": [";
    for (Node node = 0; node < data.size; ++node)
      append_json_string(json += node > 0 ? ", " : "", data.labels[node]);
    json += ']';
  }
  if (const Points* points = data.points()) {
    const bool swapped = data.strokes && points->norm == Norm::kHaversine;
    append_json_rows(json, data.strokes ? "segments" : "points", data.size, [&](Node node) {
      append_coordinates(json, *points, data.strokes ? 2 * node : node, ", ", swapped);
      if (data.strokes) append_coordinates(json += ", ", *points, 2 * node + 1, ", ", swapped);
    });
  } else if (data.matrix() != nullptr) {
    append_json_rows(json, "matrix", data.size,
                     [&](Node from) { append_matrix_row(json, data, from, ", ", "null"); });
  } else {
    const std::vector<Link> links = links_of(data);
    append_json_rows(json, "edges", links.size(), [&](Node i) {
      append_real(json += fmt::format("{}, {}, ", links[i].from, links[i].to), links[i].cost);
    });
  }
  if (!data.fixed.empty()) {
    append_json_rows(json, "fixed", data.fixed.size(), [&](Node i) {
      json += fmt::format("{}, {}", data.fixed[i].a, data.fixed[i].b);
    });
  }
  json += ordering + "}\n";
  return json;
}

/// The metric of TSPLIB that rounds the distances of these points.
std::string rounded_metric(const Points& points) {
  if (points.on_sphere()) return "GEOM";
  const char* const norm =
      points.norm == Norm::kEuclidean ? "EUC" : (points.norm == Norm::kManhattan ? "MAN" : "MAX");
  return fmt::format("{}_{}D", norm, points.z.empty() ? 2 : 3);
}

std::string problem_tsplib(const Problem& problem, Warnings& warnings) {
  const Problem::Data& data = problem.data();
  if (data.strokes) throw InputError("TSPLIB has no strokes; write .csv or .json");
  if (is_sequential_ordering(data)) return sequential_ordering_text(data, warnings);
  const bool own_ids = data.tsplib_ids && data.points() != nullptr;
  const auto id = [&](Node node) { return own_ids ? data.labels[node] : std::to_string(node + 1); };
  if (!own_ids && !data.labels.implied())
    warnings.emplace_back("TSPLIB has no labels, so the nodes are numbered from 1");
  const std::vector<Link> links = data.graph() != nullptr ? links_of(data) : std::vector<Link>{};
  const bool hcp = data.graph() != nullptr && !data.directed && !data.timing &&
                   std::ranges::all_of(links, [](const Link& link) { return link.cost == 1; });
  const auto warn_of_extension = [&](std::string_view what) {
    warnings.push_back(
        fmt::format("TSPLIB 95 has no {}, so other programs may misread this file", what));
  };
  std::string text = fmt::format("NAME : {}\nTYPE : {}\nDIMENSION : {}\n", one_line(data.name),
                                 data.timing     ? "TSPTW"
                                 : data.directed ? "ATSP"
                                                 : (hcp ? "HCP" : "TSP"),
                                 data.size);
  if (const Points* points = data.points()) {
    const std::string metric = data.integral ? data.metric : rounded_metric(*points);
    if (!data.integral) {
      warnings.push_back(
          fmt::format("TSPLIB rounds distances, as {}; --metric {} reads them as they were", metric,
                      data.metric));
    }
    if (const auto scale = own_scale(data)) {
      warn_of_extension("SCALE");
      text += fmt::format("SCALE : {}\n", *scale);
    }
    text += fmt::format("EDGE_WEIGHT_TYPE : {}\nNODE_COORD_SECTION\n", metric);
    for (Node node = 0; node < data.size; ++node) {
      append_coordinates(text += id(node) + ' ', *points, node, " ");
      text += '\n';
    }
  } else if (data.matrix() != nullptr) {
    if (!data.integral) warn_of_extension("fractional costs");
    if (std::ranges::count(data.matrix()->entries, kNoEdge) > 0)
      warn_of_extension("missing edges in a matrix");
    text += "EDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n";
    for (Node from = 0; from < data.size; ++from) {
      append_matrix_row(text, data, from, " ", "inf");
      text += '\n';
    }
  } else {
    text += "EDGE_DATA_FORMAT : EDGE_LIST\nEDGE_DATA_SECTION\n";
    if (!hcp) warn_of_extension("costs in an edge list");
    for (const Link& link : links) {
      text += fmt::format("{} {}", id(link.from), id(link.to));
      if (!hcp) append_real(text += ' ', link.cost);
      text += '\n';
    }
    text += "-1\n";
  }
  if (!data.fixed.empty()) {
    text += "FIXED_EDGES_SECTION\n";
    for (const Edge edge : data.fixed) text += fmt::format("{} {}\n", id(edge.a), id(edge.b));
    text += "-1\n";
  }
  text += time_window_sections(data, id) + "EOF\n";
  return text;
}

void warn_of_constraints(const Problem& problem, Warnings& warnings) {
  if (!ordering_json(problem.data()).empty())
    warnings.emplace_back(
        "this format has no precedences or time windows, so they are left out; write .json");
  if (!problem.data().fixed.empty())
    warnings.emplace_back("this format has no fixed edges; give them with --fix");
}

void warn_of_metric(const Problem& problem, std::string_view implied, Warnings& warnings) {
  if (own_scale(problem.data()))
    warnings.emplace_back("this format has no SCALE; write .tsp or .json");
  if (problem.directed())
    warnings.emplace_back("this format has no directed points; write .atsp or .json");
  if (problem.metric() == implied) return;
  warnings.push_back(
      fmt::format("this format names no metric; read it with --metric {}", problem.metric()));
}

std::string edges_csv(const Problem::Data& data, Warnings& warnings) {
  if (data.directed) warnings.emplace_back("the edges are one-way; read them with --directed");
  if (LabelIndex(data.labels, data.size).duplicate())
    throw InputError("an edge list needs labels that differ; write .json");
  std::string text = "from,to,cost\n";
  std::vector<bool> named(data.size);
  std::vector<Link> links = links_of(data);
  for (const Link& link : links) named[link.from] = named[link.to] = true;
  // A loop is no edge, but names a node that has none.
  for (Node node = 0; node < data.size; ++node) {
    if (!named[node]) links.push_back({node, node, 0});
  }
  for (const Link& link : links) {
    append_real(
        text += csv_cell(data.labels[link.from]) + ',' + csv_cell(data.labels[link.to]) + ',',
        link.cost);
    text += '\n';
  }
  return text;
}

std::string problem_csv(const Problem& problem, Warnings& warnings) {
  const Problem::Data& data = problem.data();
  warn_of_constraints(problem, warnings);
  if (data.graph() != nullptr) return edges_csv(data, warnings);
  if (const Points* points = data.points()) {
    warn_of_metric(problem, points->norm > Norm::kGeo && !data.strokes ? "haversine" : "euclidean",
                   warnings);
    return places_csv(problem);
  }
  std::string text;
  const bool labelled = !data.labels.implied();
  for (Node node = 0; labelled && node < data.size; ++node)
    text += ',' + csv_cell(data.labels[node]);
  if (labelled) text += '\n';
  for (Node from = 0; from < data.size; ++from) {
    if (labelled) text += csv_cell(data.labels[from]) + ',';
    append_matrix_row(text, data, from, ",", "inf");
    text += '\n';
  }
  return text;
}

template <std::string (*Places)(const Problem&)>
std::string problem_on_map(const Problem& problem, Warnings& warnings) {
  if (!on_earth(problem) || problem.data().points() == nullptr) {
    throw InputError("this format holds points on Earth, and the input is " +
                     problem.description());
  }
  warn_of_constraints(problem, warnings);
  if (problem.metric() == "GEO") {
    warnings.emplace_back(
        "degrees and minutes become decimal degrees, and distances are no longer those of GEO");
  } else {
    warn_of_metric(problem, "haversine", warnings);
  }
  return Places(problem);
}

struct ProblemFormat {
  std::string_view extension;
  std::string (*render)(const Problem&, Warnings&);
};

constexpr std::array<ProblemFormat, 8> kProblemFormats = {{
    {"tsp", problem_tsplib},
    {"atsp", problem_tsplib},
    {"sop", problem_tsplib},
    {"tsptw", problem_tsplib},
    {"csv", problem_csv},
    {"json", problem_json},
    {"geojson", problem_on_map<places_geojson>},
    {"gpx", problem_on_map<places_gpx>},
}};

}  // namespace

std::string render_problem(const Problem& problem, std::string_view format,
                           const std::string& where, Warnings& warnings) {
  const auto found = std::ranges::find(kProblemFormats, format, &ProblemFormat::extension);
  if (found == kProblemFormats.end()) {
    throw InputError(where +
                     ": no such format of problem; the formats are .tsp .atsp .sop .tsptw .csv "
                     ".json .geojson .gpx");
  }
  try {
    return found->render(problem, warnings);
  } catch (const InputError& error) {
    throw InputError(where + ": " + error.what());
  }
}

}  // namespace icosian::io

std::vector<std::string> icosian::write(const std::string& path, const Problem& problem) {
  io::Warnings warnings;
  io::write_file(path, io::render_problem(problem, io::extension_of(path), path, warnings));
  return warnings;
}
