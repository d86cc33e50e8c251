// What the readers of tables share: the separator, the decimal mark, and cells as numbers or
// labels.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/readers.hpp"
#include "io/table/cells.hpp"
#include "io/table/columns.hpp"
#include "io/text/coordinates.hpp"

namespace icosian::io {

/// Brings a table into the shape of a plain matrix.
struct Cropping {
  std::vector<std::size_t> ignored;  ///< columns, in order
  std::optional<std::size_t> moved;  ///< a column of labels on the right, which goes to the left
};

class Table {
 public:
  Table(const Source& source, const ReadOptions& options, char separator)
      : source_(source), options_(options), separator_(separator) {}

  [[nodiscard]] const Source& source() const { return source_; }
  [[nodiscard]] const ReadOptions& options() const { return options_; }
  [[nodiscard]] char separator() const { return separator_; }
  [[nodiscard]] char decimal_mark() const { return decimal_mark_; }

  /// As `take_row`, but skips comments, and throws InputError for a quote that is not closed.
  bool next(std::string_view& text, Row& row) const;

  /// The cells of one row's text.
  [[nodiscard]] Row split(std::string_view line) const;
  void split(std::string_view line, Row& row) const;

  /// Applies to every row from now on.
  void crop(Cropping cropping) { cropping_ = std::move(cropping); }

  /// For a frame: the value of each cell, row by row, with NaN where it is not a number.
  void use_numbers(std::span<const double> numbers, std::size_t width) {
    numbers_ = numbers;
    numbers_a_row_ = width;
  }

  /// Decides the decimal mark from these columns of `body`, or with none, from all.
  void choose_decimal_mark(std::string_view body, std::span<const std::size_t> columns);

  /// Throws InputError, which calls the number `what`, unless it is finite. It may have a unit,
  /// if no other cell has another.
  double finite_number(const Cell& cell, std::string_view what);

  /// As `finite_number`, but the cell may also hold minutes, seconds and a hemisphere.
  double degrees(const Cell& cell, Axis axis, std::string_view what);

  /// Infinity where the cell says that there is no edge.
  double cost(const Cell& cell);

  /// Adds to the description how the table was read, and any warning.
  void describe(Problem::Data& data) const;

  /// Warns of a line in `body` that begins with `#` and has the shape of a row of `width` cells,
  /// whether it was skipped or read.
  void warn_of_comments(std::string_view body, std::size_t width, Problem::Data& data) const;

  /// A stop may really be called Total, so such a last row stays a node.
  void warn_of_totals(std::string_view last_line, Problem::Data& data) const;

 private:
  /// The numbers of a workbook have a decimal point, whatever its text has.
  [[nodiscard]] char mark_of(const Cell& cell) const {
    return typed_ && !cell.quoted ? '.' : decimal_mark_;
  }
  [[nodiscard]] std::optional<double> plain_number(const Cell& cell) const;
  void attach_numbers(Row& row) const;
  void apply_cropping(Row& row) const;

  const Source& source_;
  const ReadOptions& options_;
  char separator_;
  char decimal_mark_ = '.';
  bool typed_ = source_.sheet().has_value();
  std::string_view grouped_;
  std::string_view unit_;
  std::string_view maybe_grouped_;
  std::optional<Cropping> cropping_;
  std::span<const double> numbers_;
  std::size_t numbers_a_row_ = 0;
};

std::string label_of(const Cell& cell);

/// Neither a number nor a mark for a missing one.
bool is_text(const Cell& cell);

/// Whether it can only be an angle, or all the coordinates of a point.
bool is_written_place(const Cell& cell);

/// Whether the cells are 0, 1, 2… or 1, 2, 3…
class CountingUp {
 public:
  void add(const Cell& cell);
  [[nodiscard]] bool holds() const { return holds_; }

 private:
  std::optional<double> next_;
  bool holds_ = true;
};

/// Points, strokes or edges, one a row. `header` has a name for each column that a row may have.
Problem::Data read_records(Table& table, std::string_view body, Columns columns,
                           std::vector<std::string> header);

}  // namespace icosian::io
