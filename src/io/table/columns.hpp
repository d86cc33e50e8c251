// What the names in a header mean. The keys of JSON objects mean the same.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "icosian/files.hpp"

namespace icosian::io {

enum class TableKind : std::uint8_t { kPoints, kEarth, kSegments, kEdges };

struct Columns {
  TableKind kind = TableKind::kPoints;
  /// Any number of coordinates; latitude and longitude; x1, y1, x2, y2; or from, to and perhaps
  /// cost. A single column holds all the coordinates of a point in each cell.
  std::vector<std::size_t> values{};
  std::optional<std::size_t> label{};
  /// Why the names leave a choice, and how to settle it.
  std::string doubt{};
  /// What is doubtful, though the table can be read.
  std::vector<std::string> warnings{};
  /// The names say that the ends of the strokes are a longitude and a latitude each.
  bool strokes_on_earth = false;
  /// The names do not say whether these are x, y, z or from, to, cost.
  bool may_be_edges = false;

  /// The metric that the options or else the names ask for. Empty for the default of the kind.
  [[nodiscard]] std::string_view metric(const ReadOptions& options) const {
    return options.metric.empty() && strokes_on_earth ? std::string_view("haversine")
                                                      : options.metric;
  }
};

/// The ways to recognise a header, from the most certain to the least. A table that an earlier one
/// fits is never read by a later one.
enum class HeaderStyle : std::uint8_t {
  kUsual,      ///< the usual English names, or those that `--columns` gives
  kQualified,  ///< names in other languages, or with other words around them: `customer_lat`
  kOneCell,    ///< one column for all the coordinates
};

/// Nothing if these names are not a header of this style that fits the options.
std::optional<Columns> recognise_columns(std::span<const std::string> names,
                                         const ReadOptions& options, HeaderStyle style);

/// In the usual style, or else the qualified one.
std::optional<Columns> recognise_columns(std::span<const std::string> names,
                                         const ReadOptions& options);

/// In the one-cell style, where the column's cell in the first row must be a point too.
std::optional<Columns> recognise_position_column(std::span<const std::string> names,
                                                 std::span<const std::string> first_row,
                                                 const ReadOptions& options);

/// Puts coordinates into the order of their kind, where their names say which is which.
void orient_by_names(Columns& columns, std::span<const std::string> names,
                     const ReadOptions& options);

/// The column with this name, in any letter case, or else with this number from 1.
std::optional<std::size_t> find_column(std::span<const std::string> names, std::string_view wanted);

/// The column that names the nodes: one called name, label or id.
std::optional<std::size_t> label_column(std::span<const std::string> names);

/// As `label_column`, and failing that, one with such a name in another language.
std::optional<std::size_t> translated_label_column(std::span<const std::string> names);

/// Obeys `--label`, or sets the doubt.
void choose_label(Columns& columns, std::span<const std::string> names, const ReadOptions& options);

/// Whether `--metric` takes latitudes and longitudes.
bool metric_on_sphere(const ReadOptions& options);

}  // namespace icosian::io
