// Tables with a point, a stroke or an edge in each row. A row that cannot be read is an error, and
// so is one with more cells than the header, since its columns have probably shifted.
#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <unordered_map>

#include "core/unicode.hpp"
#include "core/words.hpp"
#include "io/point_list.hpp"
#include "io/position_column.hpp"
#include "io/table/table.hpp"
#include "io/table/vocabulary.hpp"
#include "io/text/numerals.hpp"
#include "problem/build.hpp"
#include "problem/limits.hpp"

namespace icosian::io {
namespace {

void require_width(const Table& table, const Row& row, std::size_t width) {
  const bool spaces = table.separator() == kSpaces;
  if (row.cells.size() == width || (row.cells.size() < width && !spaces)) return;
  const char* const hint =
      row.cells.size() < width ? "" : "; a cell that holds the separator needs quotes";
  table.source().fail(row.text,
                      fmt::format("{} in a table of {}{}", counted(row.cells.size(), "cell"),
                                  counted(width, "column"), hint));
}

/// Without case, spaces and punctuation, and with `?` for a Latin letter with an accent, whether
/// that is one character or two.
std::string loose_spelling(std::string_view label) {
  std::string key;
  for (const char c : lower(label)) {
    if (c == '\xCC' && !key.empty()) key.pop_back();
    if (c == '\xCC' || (c >= '\xC3' && c <= '\xC5')) key += '?';
    if (is_letter(c) || is_digit(c)) key += c;
  }
  return key;
}

/// A label that is spelt differently just once makes a node with one edge.
void warn_of_misspelling(Problem::Data& data, std::span<const Link> links) {
  std::vector<int> mentions(data.size);
  for (const Link& link : links) {
    for (const Node end : {link.from, link.to}) ++mentions[end];
  }
  std::unordered_map<std::string, Node> lonely;
  for (Node node = 0; node < data.size; ++node) {
    if (mentions[node] == 1) lonely.emplace(loose_spelling(data.labels[node]), node);
  }
  lonely.erase("");
  for (Node node = 0; node < data.size && !lonely.empty(); ++node) {
    const auto twin = lonely.find(loose_spelling(data.labels[node]));
    if (twin == lonely.end() || twin->second == node) continue;
    data.warnings.push_back(fmt::format("{} and {} are spelt differently, and so are two nodes",
                                        excerpt(data.labels[twin->second]),
                                        excerpt(data.labels[node])));
    return;
  }
}

Problem::Data read_edge_rows(Table& table, std::string_view body, const Columns& columns,
                             std::size_t width) {
  const Source& source = table.source();
  const bool has_cost = columns.values.size() > 2;
  if (has_cost) table.choose_decimal_mark(body, std::span(columns.values).subspan(2));
  Problem::Data data;
  data.directed = table.options().directed;
  std::unordered_map<std::string, Node> nodes;
  const auto node = [&](const Cell& cell) {
    if (cell.text.empty()) source.fail(cell.text, "an end of the edge is missing");
    const std::string label = label_of(cell);
    const auto [entry, fresh] =
        nodes.try_emplace(canonical_name(label), static_cast<Node>(nodes.size()));
    if (fresh) data.labels.add(label);
    return entry->second;
  };
  std::vector<Link> links;
  std::vector<std::string_view> lines;
  for (Row row; table.next(body, row);) {
    require_width(table, row, width);
    Link link{node(row[columns.values[0]]), node(row[columns.values[1]]), 1};
    if (has_cost) {
      const Cell cell = row[columns.values[2]];
      if (cell.text.empty()) source.fail(row.text, "the cost is missing");
      link.cost = table.cost(cell);
    }
    links.push_back(link);
    lines.push_back(row.text);
  }
  if (const auto conflict = find_conflict(links, data.directed)) {
    const Link& link = links[conflict->second];
    source.fail(lines[conflict->second],
                fmt::format("a second cost for {} and {}, after that of line {}{}",
                            excerpt(data.labels[link.from]), excerpt(data.labels[link.to]),
                            source.line_of(lines[conflict->first]),
                            data.directed ? "" : "; --directed makes edges one-way"));
  }
  naming(source, [&] { set_edges(data, static_cast<Node>(nodes.size()), links); });
  warn_of_misspelling(data, links);
  return data;
}

/// Coordinates are never words, and the ends of edges often are.
void take_words_for_edges(const Table& table, std::string_view body, Columns& columns) {
  Row row;
  if (!columns.may_be_edges || !table.next(body, row)) return;
  const auto word = [&](std::size_t i) {
    const Cell cell = row[columns.values[i]];
    return is_text(cell) && !is_numeral(split_unit(cell.text).number);
  };
  if (word(0) || word(1)) columns = {TableKind::kEdges, std::move(columns.values)};
}

/// Columns that `--columns` names, such as `Breite` and `Länge`, are a width and a length if their
/// numbers cannot be degrees.
void take_sizes_for_plane(const Table& table, std::string_view body, Columns& columns,
                          std::span<const std::string> header) {
  const ReadOptions& options = table.options();
  if (columns.kind != TableKind::kEarth || options.columns.size() != 2 || !options.metric.empty() ||
      !ColumnName(header[columns.values[0]]).may_be_a_width())
    return;
  for (Row row; table.next(body, row);) {
    const auto beyond = [&](std::size_t i, double limit) {
      const std::string_view text = row[columns.values[i]].text;
      return std::abs(parse_number(text).value_or(parse_number(text, ',').value_or(0))) > limit;
    };
    if (!beyond(0, 90) && !beyond(1, 360)) continue;
    columns.kind = TableKind::kPoints;
    if (find_column(header, options.columns[0]) != columns.values[0])
      std::swap(columns.values[0], columns.values[1]);
    columns.warnings.push_back(
        fmt::format("line {} cannot be in degrees, so all the points are read as a plane",
                    table.source().line_of(row.text)));
    return;
  }
}

/// The first row shows how the coordinates are written, which may say more than their names do.
void follow_notation(const Table& table, std::string_view body, Columns& columns,
                     std::span<const std::string> header) {
  Row row;
  if (!table.next(body, row)) return;
  const auto plain = [&](std::size_t column) { return is_numeral(row[column].text); };
  if (std::ranges::all_of(columns.values, plain)) return;
  // Scripts name the rows of a plain English table by number, so only other tables get such labels.
  if (!columns.label) columns.label = translated_label_column(header);
  if (columns.kind != TableKind::kPoints || columns.values.size() != 2) return;
  const std::optional<Angle> x = parse_angle(row[columns.values[0]].value());
  if (!x || !x->marked) return;
  columns.kind = TableKind::kEarth;
  if (x->axis != Axis::kLatitude) std::swap(columns.values[0], columns.values[1]);
}

/// Calls `add(row)` for each row, and keeps its label and its text.
template <class Function>
void for_each_node_row(const Table& table, std::string_view body, Rows& rows, Problem::Data& data,
                       Function add) {
  for (Row row; table.next(body, row);) {
    require_width(table, row, rows.header.size());
    add(row);
    if (rows.label) data.labels.add(label_of(row[*rows.label]));
    rows.lines.push_back(row.text);
  }
}

Problem::Data read_position_rows(const Table& table, std::string_view body, Rows& rows) {
  Problem::Data data;
  PositionColumn positions(table.source(), table.options(), one_line(rows.header[rows.values[0]]));
  for_each_node_row(table, body, rows, data,
                    [&](const Row& row) { positions.add(row[rows.values[0]].value(), row.text); });
  positions.finish(data);
  return data;
}

Problem::Data read_point_rows(Table& table, std::string_view body, const Columns& columns,
                              Rows& rows) {
  PointList points(table.source(), columns.kind, columns.metric(table.options()));
  table.choose_decimal_mark(body, columns.values);
  std::vector<std::string> names;
  for (const std::size_t column : columns.values) names.push_back(one_line(rows.header[column]));
  Problem::Data data;
  const std::size_t most =
      std::min<std::size_t>(std::ranges::count(body, '\n') + 1, body.size() / 4 + 1);
  rows.lines.reserve(std::min(most, kMaxNodes));
  points.reserve(rows.lines.capacity());
  std::vector<double> values(columns.values.size());
  for_each_node_row(table, body, rows, data, [&](const Row& row) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Cell cell = row[columns.values[i]];
      values[i] = columns.kind == TableKind::kEarth
                      ? table.degrees(cell, i == 0 ? Axis::kLatitude : Axis::kLongitude, names[i])
                      : table.finite_number(cell, names[i]);
    }
    points.add(values, row.text);
  });
  points.finish(data);
  return data;
}

/// For the description.
std::string names_used(const Columns& columns, std::span<const std::string> header) {
  constexpr std::size_t kMostShown = 6;
  std::string used;
  for (std::size_t i = 0; i < std::min(columns.values.size(), kMostShown); ++i)
    used += (i == 0 ? "" : ", ") + one_line(header[columns.values[i]]);
  return columns.values.size() > kMostShown ? used + ", ..." : used;
}

}  // namespace

Problem::Data read_records(Table& table, std::string_view body, Columns columns,
                           std::vector<std::string> header) {
  take_words_for_edges(table, body, columns);
  take_sizes_for_plane(table, body, columns, header);
  if (columns.kind != TableKind::kEdges) follow_notation(table, body, columns, header);
  const std::string used = names_used(columns, header);
  const std::size_t width = header.size();
  Problem::Data data;
  if (columns.kind == TableKind::kEdges) {
    data = read_edge_rows(table, body, columns, width);
  } else {
    Rows rows{.text = table.source().shared_text(),
              .lines = {},
              .header = std::move(header),
              .separator = table.separator(),
              .marked = table.source().marked(),
              .typed = table.source().sheet().has_value(),
              .values = columns.values,
              .label = columns.label};
    data = columns.values.size() == 1 ? read_position_rows(table, body, rows)
                                      : read_point_rows(table, body, columns, rows);
    assert(std::ssize(rows.lines) == data.size);
    table.warn_of_totals(rows.lines.back(), data);
    rows.decimal_mark = table.decimal_mark();
    data.rows = std::make_shared<const Rows>(std::move(rows));
  }
  data.warnings.insert(data.warnings.end(), columns.warnings.begin(), columns.warnings.end());
  table.warn_of_comments(body, width, data);
  table.describe(data);
  data.description += " (" + used + ")";
  return data;
}

}  // namespace icosian::io
