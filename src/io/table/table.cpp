#include "io/table/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <cmath>

#include "core/words.hpp"
#include "io/position_column.hpp"
#include "io/table/vocabulary.hpp"
#include "io/text/escape.hpp"
#include "io/text/numerals.hpp"
#include "problem/build.hpp"
#include "problem/limits.hpp"

namespace icosian::io {
namespace {

/// `#12` may well be a label, and so may `# 12` in a row of several cells.
bool is_comment(const Row& row, char separator) {
  const std::string_view line = trim(row.text);
  return line == "#" ||
         (line.starts_with("# ") &&
          (separator == kSpaces || std::none_of(row.cells.begin() + 1, row.cells.end(),
                                                [](const Cell& cell) { return !is_text(cell); })));
}

/// Of a comment. Between spaces, its # may be a cell of its own, and any sentence has cells.
bool has_shape(const Row& row, char separator, std::size_t width) {
  if (separator != kSpaces) return width > 1 && row.width >= width;
  return (row.width == width || row.width == width + 1) && row.width > 2 &&
         is_numeral(row.cells.back().text) && is_numeral(row.cells.end()[-2].text);
}

std::string_view separator_name(char separator) {
  if (separator == ',') return "commas";
  if (separator == ';') return "semicolons";
  if (separator == '|') return "bars";
  return separator == '\t' ? "tabs" : "spaces";
}

}  // namespace

bool Table::next(std::string_view& text, Row& row) const {
  while (take_row(text, separator_, row)) {
    if (is_comment(row, separator_)) continue;
    if (row.unclosed) source_.fail(row.text, "a quote is not closed");
    if (!numbers_.empty()) attach_numbers(row);
    if (cropping_) apply_cropping(row);
    return true;
  }
  return false;
}

Row Table::split(std::string_view line) const {
  Row row{.text = line, .cells = {}};
  split(line, row);
  return row;
}

void Table::split(std::string_view line, Row& row) const {
  take_row(line, separator_, row);
  if (cropping_) apply_cropping(row);
}

void Table::attach_numbers(Row& row) const {
  const std::span numbers = numbers_.subspan(source_.line_of(row.text) * numbers_a_row_);
  for (std::size_t column = 0; column < row.cells.size(); ++column) {
    if (!std::isnan(numbers[column])) row.cells[column].number = &numbers[column];
  }
}

std::optional<double> Table::plain_number(const Cell& cell) const {
  return cell.number != nullptr ? *cell.number : parse_number(cell.text, mark_of(cell));
}

void Table::apply_cropping(Row& row) const {
  const auto& [ignored, moved] = *cropping_;
  assert(std::ranges::is_sorted(ignored));
  const Cell label = moved ? row[*moved] : Cell();
  std::size_t kept = 0;
  for (std::size_t column = 0; column < row.cells.size(); ++column) {
    if (column != moved && !std::ranges::binary_search(ignored, column))
      row.cells[kept++] = row.cells[column];
  }
  row.cells.resize(kept);
  if (moved) row.cells.insert(row.cells.begin(), label);
  while (!row.cells.empty() && row.cells.back().text.empty()) row.cells.pop_back();
  const bool too_short = moved && *moved >= row.width;
  row.width -= std::ranges::lower_bound(ignored, row.width) - ignored.begin();
  if (too_short) ++row.width;
}

void Table::choose_decimal_mark(std::string_view body, std::span<const std::size_t> columns) {
  if (!options_.decimal_mark.empty()) {
    decimal_mark_ = options_.decimal_mark == "comma" ? ',' : '.';
    return;
  }
  if (separator_ != ';' && body.find(separator_ == ',' ? '"' : ',') == std::string_view::npos)
    return;
  MarkSurvey survey;
  Row row;
  bool certain = false;
  while (!certain && next(body, row)) {
    const std::size_t count = columns.empty() ? row.cells.size() : columns.size();
    for (std::size_t i = 0; !certain && i < count; ++i) {
      const Cell cell = row[columns.empty() ? i : columns[i]];
      if (typed_ && !cell.quoted) continue;
      const bool plain = cell.text.empty() || is_digit(cell.text.back());
      certain = survey.add(plain ? cell.text : split_unit(cell.text).number);
    }
  }
  decimal_mark_ = survey.conclude(source_, separator_);
  if (separator_ == ';') maybe_grouped_ = survey.unsettled_point();
}

double Table::finite_number(const Cell& cell, std::string_view what) {
  std::optional<double> value = plain_number(cell);
  if (value && std::abs(*value) <= kMaxMagnitude) return *value;
  const auto [number, unit] = split_unit(cell.text);
  if (!value) value = parse_number(number, decimal_mark_);
  if (!value) {
    value = parse_numeral(number, decimal_mark_);
    if (grouped_.empty()) grouped_ = number;
  }
  if (unit_.empty()) unit_ = unit;
  if (value && !unit.empty() && unit != unit_ && lower(unit) != lower(unit_)) {
    source_.fail(cell.text,
                 fmt::format("{} {} is not in {}, as on line {}; give all numbers one unit", what,
                             excerpt(cell.text), unit_, source_.line_of(unit_)));
  }
  if (value && std::abs(*value) <= kMaxMagnitude) return *value;
  if (cell.text.empty()) source_.fail(cell.text, fmt::format("{} is missing", what));
  std::string_view fault = value ? number_fault(*value) : "is not a number";
  if (!value && is_numeral(number)) fault = "has another decimal mark than the other numbers";
  if (cell.text.starts_with('='))
    fault = "is a formula without its value; open the file in a spreadsheet and save it";
  source_.fail(cell.text, fmt::format("{} {} {}", what, excerpt(cell.text), fault));
}

double Table::degrees(const Cell& cell, Axis axis, std::string_view what) {
  std::optional<double> value = plain_number(cell);
  if (value && std::abs(*value) <= kMaxMagnitude) return *value;
  if (is_numeral(cell.text)) return finite_number(cell, what);
  value = read_angle(source_, cell.value(), cell.text, axis, what);
  return value ? *value : finite_number(cell, what);
}

double Table::cost(const Cell& cell) {
  const std::optional<double> plain = plain_number(cell);
  if (plain && means_no_edge(options_, *plain)) return kInfinity;
  if (plain && (std::abs(*plain) <= kMaxMagnitude || *plain == kInfinity)) return *plain;
  if (is_missing(cell.text) || cell.text == "\xE2\x88\x9E") return kInfinity;
  const double value = finite_number(cell, "the cost");
  return means_no_edge(options_, value) ? kInfinity : value;
}

void Table::describe(Problem::Data& data) const {
  if (!unit_.empty()) data.description += fmt::format(", in {}", unit_);
  if (!numbers_.empty()) {
    data.description += ", from a table";
  } else if (typed_) {
    data.description += ", from the sheet " + excerpt(source_.sheet()->name);
  } else {
    data.description += fmt::format(", from a table with {}{}", separator_name(separator_),
                                    decimal_mark_ == ',' ? " and decimal commas" : "");
  }
  if (!maybe_grouped_.empty()) {
    data.warnings.push_back(
        fmt::format("line {}: {} is read with a decimal point; if that sets thousands apart, use "
                    "--decimal-mark comma",
                    source_.line_of(maybe_grouped_), excerpt(maybe_grouped_)));
  }
  if (grouped_.empty()) return;
  data.warnings.push_back(fmt::format("line {}: {} is read as {}, with its thousands set apart",
                                      source_.line_of(grouped_), excerpt(grouped_),
                                      parse_numeral(grouped_, decimal_mark_).value_or(0)));
}

void Table::warn_of_comments(std::string_view body, std::size_t width, Problem::Data& data) const {
  body = {body.data(), source_.text().data() + source_.text().size()};
  if (body.find('#') == std::string_view::npos) return;
  std::string_view skipped;
  std::string_view read;
  bool unmarked = false;
  for (Row row; take_row(body, separator_, row);) {
    if (!trim(row.text).starts_with('#')) {
      unmarked = true;
    } else if (!is_comment(row, separator_)) {
      if (read.empty()) read = row.text;
    } else if (skipped.empty() && has_shape(row, separator_, width)) {
      skipped = row.text;
    }
  }
  if (!skipped.empty()) {
    data.warnings.push_back(
        fmt::format("line {} begins with # and is skipped as a comment, though it has the shape of "
                    "a row",
                    source_.line_of(skipped)));
  }
  // Where every row begins with #, that is how the nodes are numbered.
  if (!read.empty() && unmarked) {
    data.warnings.push_back(
        fmt::format("line {} begins with # but is read as a row; delete it if it is a comment",
                    source_.line_of(read)));
  }
}

void Table::warn_of_totals(std::string_view last_line, Problem::Data& data) const {
  for (const Cell& cell : split(last_line).cells) {
    std::string word = lower(cell.text);
    std::erase_if(word, [](char c) { return (c & 0x80) == 0 && !is_letter(c) && !is_digit(c); });
    if (!listed("total totals grandtotal subtotal sum average mean", word)) continue;
    data.warnings.push_back(
        fmt::format("line {}, {}, is read as a node; delete it if it sums up the others",
                    source_.line_of(last_line), excerpt(cell.text)));
    return;
  }
}

std::string label_of(const Cell& cell) {
  return std::string(unguarded(cell.quoted ? std::string_view(cell.value()) : cell.text));
}

bool is_text(const Cell& cell) {
  return !is_numeral(cell.text) && !is_missing(cell.text) && cell.text != "\xE2\x88\x9E";
}

bool is_written_place(const Cell& cell) {
  if (is_numeral(cell.text)) return false;
  const std::string text = cell.value();
  const std::optional<Angle> angle = parse_angle(text);
  if (angle && angle->marked) return true;
  // Whole numbers in one cell may be a date or a list.
  const std::optional<Position> position = parse_position(text);
  return position &&
         (position->form != Position::Form::kNumbers || text.find('.') != std::string::npos);
}

void CountingUp::add(const Cell& cell) {
  if (!holds_) return;
  std::optional<double> value = parse_number(cell.text);
  if (!value) value = parse_number(cell.text, ',');
  holds_ = value && (next_ ? value == next_ : value == 0.0 || value == 1.0);
  next_ = value.value_or(0) + 1;
}

}  // namespace icosian::io
