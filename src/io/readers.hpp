// One reader for each format. Each throws InputError with the line and the cause.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "icosian/errors.hpp"
#include "icosian/files.hpp"
#include "io/text/source.hpp"
#include "problem/data.hpp"

namespace icosian::io {

class Json;

/// The latest version of a problem in JSON. Version 2 adds the scale, the ends, precedences and
/// times. A problem without them is written as version 1, which every release reads.
inline constexpr int kProblemFormat = 2;

/// Whether the text has a line that only a TSPLIB file would.
bool looks_like_tsplib(std::string_view text);

Problem::Data read_tsplib(const Source& source, const ReadOptions& options);
Problem::Data read_table(const Source& source, const ReadOptions& options);
Problem::Data read_json(const Source& source, const ReadOptions& options);
Problem::Data read_geojson(const Source& source, std::span<const Json> roots,
                           const ReadOptions& options);
Problem::Data read_gpx(const Source& source, const ReadOptions& options);
Problem::Data read_kml(const Source& source, const ReadOptions& options);

/// Whether each line is the coordinates of a whole instance, as in data sets for machine learning.
bool looks_like_instances(std::string_view text);

/// One problem for each line. If there are several, the name of each is its line's number.
std::vector<Problem::Data> read_instances(const Source& source, const ReadOptions& options);

/// The warning for a map whose lines and areas are left out.
inline std::string skipped_shapes(std::size_t count) {
  return "only points are visited, and not the " +
         (count == 1 ? "line or area" : std::to_string(count) + " lines or areas");
}

/// Whether `--no-edge` names this cost.
inline bool means_no_edge(const ReadOptions& options, double cost) {
  return std::ranges::any_of(options.no_edge, [&](double mark) {
    return mark == cost || (std::isnan(mark) && std::isnan(cost));
  });
}

/// Calls `build`, and adds the input's name to what it throws.
template <class Function>
decltype(auto) naming(const Source& source, Function build) {
  try {
    return build();
  } catch (const InputError& error) {
    source.fail(error.what());
  }
}

}  // namespace icosian::io
