// A matrix in a table, with labels above, on the left, both or neither. Labels may be numbers, as
// those of a data frame are, and then only the shape gives them away.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_map>

#include "core/unicode.hpp"
#include "core/words.hpp"
#include "io/table/grid.hpp"
#include "io/text/numerals.hpp"
#include "problem/build.hpp"
#include "problem/limits.hpp"

namespace icosian::io {
namespace {

/// Up to this many numbers a row, a table might as well be points.
constexpr std::size_t kWidestPoints = 3;

/// A row and a column are the same node whatever their letter case.
std::string matching_key(std::string_view label) { return lower(canonical_name(label)); }

class MatrixReader {
 public:
  MatrixReader(Table& table, const Grid& grid) : table_(table), grid_(grid), left_(grid.margin) {}

  std::optional<Problem::Data> read(bool must) {
    const std::size_t numbers = grid_.width - (grid_.named ? 1 : 0);
    const bool wide = numbers > kWidestPoints + 1;
    if (!must && !wide && grid_.lines.size() > grid_.width + 1) return std::nullopt;
    if (std::max(grid_.lines.size(), grid_.width) > kMaxMatrixOrder + 1) {
      if (!must && grid_.width * 2 < grid_.lines.size()) return std::nullopt;
      table_.source().fail(fmt::format("past the limit of {} nodes for a matrix", kMaxMatrixOrder));
    }
    lines_ = grid_.lines;
    find_labels();
    restore_empty_row();
    shrinking_ = order() > 2 && row(0).width == left_ + order() &&
                 row(1).width == left_ + order() - 1 && row(order() - 1).width == left_ + 1;
    if (!must && !plausible(wide)) return std::nullopt;
    require_square();
    if (!table_.options().label.empty() && !labelled_)
      table_.source().fail("--label needs a column of names, and this matrix has none");
    name_nodes();
    std::vector<Cost> packed = read_entries();
    data_.directed = table_.options().directed;
    naming(table_.source(), [&] { set_matrix(data_, std::move(packed)); });
    if (mirrored_) data_.description += ", given as one triangle";
    if (mirrored_ && table_.options().directed) {
      data_.warnings.emplace_back(
          "the empty triangle mirrors the other, even with --directed; write inf for no edge");
    }
    if (labelled_) table_.warn_of_totals(lines_.back(), data_);
    table_.warn_of_comments(grid_.lines[0], left_ + order(), data_);
    table_.describe(data_);
    return std::move(data_);
  }

 private:
  [[nodiscard]] std::size_t order() const { return lines_.size(); }
  [[nodiscard]] Row row(std::size_t i) const { return table_.split(lines_[i]); }
  [[nodiscard]] std::size_t columns() const { return grid_.width + grid_.margin - left_; }

  void take_header(const Row& top, std::size_t from) {
    for (std::size_t i = from; i < top.cells.size(); ++i) header_.push_back(label_of(top[i]));
  }

  void take_row_labels() {
    labelled_ = true;
    ++left_;
  }

  /// The first row and column of any symmetric matrix agree, so for them to be labels the corner
  /// must differ from the diagonal, or they must count up.
  [[nodiscard]] bool framed_by_numbers() const {
    const Row top = row(0);
    const std::string_view corner = top[left_].text;
    if (order() < 3 || is_numeral(corner) || top.cells.size() != left_ + order()) return false;
    std::vector<std::string_view> above;
    std::vector<std::string_view> beside;
    CountingUp counting;
    for (std::size_t i = 1; i < order(); ++i) {
      above.push_back(top[left_ + i].text);
      beside.push_back(row(i)[left_].text);
      counting.add(top[left_ + i]);
    }
    const bool counts = counting.holds() && (above[0] == "0" || order() > kWidestPoints + 1);
    if (corner == row(1)[left_ + 1].text) return counts && above == beside;
    std::ranges::sort(above);
    std::ranges::sort(beside);
    return above == beside && std::ranges::adjacent_find(above) == above.end();
  }

  void find_labels() {
    if (framed_by_numbers()) {
      take_row_labels();
      take_header(row(0), left_);
      lines_.erase(lines_.begin());
      return;
    }
    if (grid_.named && row(0)[left_].text.empty()) {
      titles_ = {lines_[0]};
      lines_.erase(lines_.begin());
    }
    if (lines_.empty()) return;
    if (grid_.named || (grid_.counting && grid_.width == order() + 1)) take_row_labels();
    find_header_in_titles();
    CountingUp counting;
    const Row top = row(0);
    for (std::size_t i = left_; i < top.cells.size(); ++i) counting.add(top[i]);
    if (header_.empty() && !labelled_ && order() == columns() + 1 && order() > 2 &&
        counting.holds()) {
      take_header(top, left_);
      lines_.erase(lines_.begin());
    }
  }

  void find_header_in_titles() {
    if (titles_.empty()) return;
    Row top = table_.split(titles_.back());
    // The first row of a lower triangle may have nothing but its label.
    if (labelled_ && top.cells.size() == left_ && titles_.size() > 1 &&
        std::ranges::count(table_.split(titles_.end()[-2]).cells, top[left_ - 1].text,
                           &Cell::text) > 0) {
      lines_.insert(lines_.begin(), titles_.back());
      top = table_.split(titles_.end()[-2]);
    }
    const std::size_t count = top.cells.size() - std::min(top.cells.size(), grid_.margin);
    const bool fits = count == order() || count == order() + 1;
    if (count < 2 ||
        (table_.separator() == kSpaces && (!fits || (!labelled_ && count != columns()))))
      return;
    const bool corner = labelled_ && (count != order() || top[grid_.margin].text.empty());
    take_header(top, grid_.margin + (corner ? 1 : 0));
    header_line_ = top.text;
  }

  /// A triangle without its diagonal has one empty row, which was skipped as any empty row is.
  void restore_empty_row() {
    if (labelled_ || order() < 2 || row(0).width != left_ + order() + 1) return;
    const Row last = row(order() - 1);
    const std::string_view nothing = last.text.substr(last.text.size());
    if (row(0).cells.size() == left_ + 1 && parse_numeral(row(0)[left_].text, '.') != 0.0 &&
        last.cells.size() == left_ + order()) {
      lines_.insert(lines_.begin(), nothing);
    } else if (last.cells.size() == left_ + order() + 1 && last[left_ + order() - 1].text.empty()) {
      lines_.push_back(nothing);
    }
  }

  [[nodiscard]] bool zero_diagonal() const {
    for (std::size_t i = 0; i < order(); ++i) {
      const std::string_view text = entry(row(i), i, i).text;
      const double value = parse_number(text).value_or(parse_number(text, ',').value_or(1));
      const bool no_edge = is_numeral(text) && means_no_edge(table_.options(), value);
      if (value != 0 && value != kInfinity && !is_missing(text) && !no_edge) return false;
    }
    return true;
  }

  [[nodiscard]] bool square() const { return columns() == order() || columns() + 1 == order(); }

  [[nodiscard]] bool plausible(bool wide) const {
    if (lines_.empty()) return false;
    if (labelled_ && header_.size() == order() &&
        std::ranges::count(header_, canonical_name(label_of(row(0)[left_ - 1])), canonical_name) >
            0)
      return true;
    if (wide) return 2 * columns() >= order();
    if (!square()) return false;
    const bool full = columns() == order();
    if (full && zero_diagonal()) return true;
    if (order() <= kWidestPoints || !full)
      return zero_diagonal() && row(order() - 1).width > left_ + columns();
    if (grid_.counting && !labelled_ && order() == kWidestPoints + 1) {
      table_.source().fail(
          "this could be a matrix, or points with ids; say which with --input-format");
    }
    return true;
  }

  void require_square() const {
    if (!header_.empty() && header_.size() != order()) {
      table_.source().fail(header_line_.empty() ? lines_[0] : header_line_,
                           fmt::format("a matrix of {} has {} above it", counted(order(), "row"),
                                       counted(header_.size(), "label")));
    }
    if (!lines_.empty() && (square() || row(0).cells.size() == left_ + order())) return;
    table_.source().fail(fmt::format("a table with {} of {} is not a square matrix",
                                     counted(order(), "row"), counted(columns(), "number")));
  }

  /// With spaces for separators, the rows of an upper triangle begin at the diagonal.
  [[nodiscard]] Cell entry(const Row& cells, std::size_t i, std::size_t j) const {
    if (!shrinking_) return cells[left_ + (column_of_.empty() ? j : column_of_[j])];
    return cells[j < i ? cells.cells.size() : left_ + j - i];
  }

  std::vector<Cost> read_entries() {
    const std::size_t size = order();
    // Even an empty cell takes a separator, and a triangle has half of the cells.
    if (size * size > 4 * table_.source().text().size())
      table_.source().fail("most rows of the matrix are too short");
    const std::string_view body(lines_[lines_[0].empty() ? 1 : 0].data(),
                                grid_.lines.back().data() + grid_.lines.back().size());
    std::vector<std::size_t> numeric(size);
    for (std::size_t j = 0; j < size; ++j) numeric[j] = left_ + j;
    table_.choose_decimal_mark(body, numeric);
    std::vector<Cost> packed(size * size);
    std::array<bool, 2> given{};  // anything below the diagonal, and above it
    std::array<bool, 2> nonzero{};
    std::optional<Row> odd;
    for (std::size_t i = 0; i < size; ++i) {
      const Row cells = row(i);
      if (cells.cells.size() > left_ + size) fail_width(cells);
      if (cells.width < left_ + size && !cells.text.empty() && !odd) odd = cells;
      for (std::size_t j = 0; j < size; ++j) {
        if (i == j) continue;
        const Cell cell = entry(cells, i, j);
        const double cost = table_.cost(cell);
        packed[i * size + j] = pack(cost);
        given[j > i ? 1 : 0] |= cost != kInfinity || !is_missing(cell.text);
        nonzero[j > i ? 1 : 0] |= cost != 0;
      }
    }
    mirrored_ = given[0] != given[1];
    if (odd && !mirrored_) fail_width(*odd);
    if (mirrored_) mirror(packed, given[0]);
    if (!mirrored_ && nonzero[0] != nonzero[1] && size > 2) {
      data_.warnings.emplace_back(
          "one triangle is all 0, and 0 is a cost; leave it empty to mirror the other");
    }
    return packed;
  }

  [[noreturn]] void fail_width(const Row& cells) const {
    table_.source().fail(cells.text,
                         fmt::format("{} in a matrix of {}",
                                     counted(cells.width - std::min(left_, cells.width), "cell"),
                                     counted(order(), "row")));
  }

  void mirror(std::vector<Cost>& packed, bool from_below) const {
    const std::size_t size = order();
    const std::string_view first = entry(row(0), 0, 0).text;
    const bool zeros = zero_diagonal();
    for (std::size_t i = 1; i < size; ++i) {
      const Row cells = row(i);
      const std::size_t least = shrinking_ ? size - i : (from_below ? i : size);
      if (!cells.text.empty() &&
          (shrinking_ ? cells.width != left_ + least : cells.width < left_ + least))
        fail_width(cells);
      if (entry(cells, i, i).text == first || zeros) continue;
      table_.source().fail(cells.text, "a triangle needs its diagonal, of zeros or empty cells");
    }
    for_each_pair(size, [&](std::size_t i, std::size_t j) {
      packed[i * size + j] = packed[j * size + i] =
          packed[from_below ? j * size + i : i * size + j];
    });
  }

  /// The labels above win over those on the left only if these just count the rows.
  void name_nodes() {
    std::vector<std::string> beside;
    CountingUp counting;
    for (std::size_t i = 0; labelled_ && i < order(); ++i) {
      const Cell cell = row(i)[left_ - 1];
      beside.push_back(label_of(cell));
      counting.add(cell);
    }
    const bool matched = labelled_ && !header_.empty() && match_columns(beside);
    const bool above = !header_.empty() && !matched && counting.holds();
    for (const std::string& label : above ? header_ : beside) data_.labels.add(label);
  }

  /// Finds each row's column by its label. False if the two kinds of label have nothing in common.
  bool match_columns(const std::vector<std::string>& beside) {
    if (std::ranges::equal(beside, header_, {}, matching_key, matching_key)) return true;
    std::unordered_map<std::string, std::size_t> above;
    for (std::size_t j = 0; j < order(); ++j) above.emplace(matching_key(header_[j]), j);
    std::optional<std::size_t> unmatched;
    bool moved = false;
    for (std::size_t i = 0; i < order(); ++i) {
      const auto found = above.extract(matching_key(beside[i]));
      if (!found && !unmatched) unmatched = i;
      column_of_.push_back(found ? found.mapped() : i);
      moved = moved || column_of_.back() != i;
    }
    if (unmatched && moved) {
      table_.source().fail(lines_[*unmatched], fmt::format("no column has this row's label, {}",
                                                           excerpt(beside[*unmatched])));
    }
    if (unmatched && above.size() < order()) {
      data_.warnings.push_back(fmt::format("the row {} is taken to be the column {}",
                                           excerpt(beside[*unmatched]),
                                           excerpt(header_[*unmatched])));
    }
    return above.size() < order();
  }

  Table& table_;
  const Grid& grid_;
  std::size_t left_;  ///< the first column of costs
  std::vector<std::string_view> titles_ = grid_.titles;
  std::vector<std::string_view> lines_;
  std::vector<std::string> header_;
  std::string_view header_line_;
  std::vector<std::size_t> column_of_;  ///< empty if the columns are in the order of the rows
  bool labelled_ = false;
  bool mirrored_ = false;
  bool shrinking_ = false;
  Problem::Data data_;
};

}  // namespace

std::optional<Problem::Data> read_matrix_table(Table& table, const Grid& grid, bool must) {
  return MatrixReader(table, grid).read(must);
}

}  // namespace icosian::io
