#include "io/doubts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/words.hpp"
#include "problem/build.hpp"

namespace icosian::io {
namespace {

/// A map gives at least three decimals.
bool finely_given(Point point) {
  const auto fine = [](double value) {
    return std::abs(100 * value - std::round(100 * value)) > 1e-6;
  };
  return fine(point.x) || fine(point.y);
}

/// The one negative value among some costs.
class NegativeSurvey {
 public:
  void add(double cost) {
    if (cost >= 0) return;
    several_ = several_ || (value_ != 0 && value_ != cost);
    value_ = cost;
  }

  /// 0 if there is none, or more than one.
  [[nodiscard]] double value() const { return several_ ? 0 : value_; }

 private:
  double value_ = 0;
  bool several_ = false;
};

}  // namespace

void warn_of_degrees(Problem::Data& data, const ReadOptions& options, Naming naming) {
  const Points* points = data.points();
  if (points == nullptr || points->on_sphere() || !points->z.empty() || points->size() < 2 ||
      data.integral || !options.metric.empty())
    return;
  const auto [west, east] = std::ranges::minmax(points->xy, {}, &Point::x);
  const auto [south, north] = std::ranges::minmax(points->xy, {}, &Point::y);
  const double far_x = std::max(-west.x, east.x);
  const double far_y = std::max(-south.y, north.y);
  if (std::min(far_x, far_y) > 90 || std::max(far_x, far_y) > 180) return;
  // Places lie far from 0° N, 0° E for their spread. Made-up points fill a box that has 0 in it.
  const double spread = std::max(east.x - west.x, north.y - south.y);
  const double offset =
      std::hypot(std::max({west.x, -east.x, 0.0}), std::max({south.y, -north.y, 0.0}));
  if (offset < 5 || offset < spread * (naming == Naming::kNamed ? 5 : 1)) return;
  if (2 * std::ranges::count_if(points->xy, finely_given) <= points->size()) return;
  data.warnings.emplace_back(
      "the points look like degrees, but are read as a plane; for places on Earth use --metric "
      "haversine, and to end this warning --metric euclidean");
}

void warn_of_triples(Problem::Data& data, const ReadOptions& options) {
  const Points* points = data.points();
  if (points == nullptr || points->z.empty() || options.input_format == "points") return;
  if (std::ranges::all_of(points->xy,
                          [](Point point) { return whole_number(point.x).has_value(); })) {
    data.warnings.emplace_back(
        "three numbers a row are read as x, y, z; if the first is an id, add the header id,x,y, "
        "and for an edge list use --input-format edges");
  }
}

void warn_of_negative_marks(Problem::Data& data) {
  NegativeSurvey survey;
  // An entry is negative whether it holds an integer or the bits of a double.
  const auto add = [&](Cost entry) {
    if (entry < 0) survey.add(data.value(entry));
  };
  if (const Matrix* matrix = data.matrix()) std::ranges::for_each(matrix->entries, add);
  for (Node from = 0; data.graph() != nullptr && from < data.size; ++from) {
    for (const Neighbour& to : data.graph()->neighbours(from)) add(to.cost);
  }
  const std::string mark = fmt::format("{}", survey.value());
  if (mark != "-1" && (mark.size() < 3 || mark.find_first_not_of("-9") != std::string::npos))
    return;
  data.warnings.push_back(fmt::format(
      "{0} is read as a cost; if it means that there is no edge, use --no-edge {0}", mark));
}

void warn_of_zeros(Problem::Data& data) {
  const Matrix* matrix = data.matrix();
  if (matrix == nullptr) return;
  const std::int64_t arcs = std::int64_t{data.size} * (data.size - 1);
  // An entry of 0 is that cost as an integer and as the bits of a double. The diagonal holds it
  // too.
  const std::int64_t zeros = std::ranges::count(matrix->entries, 0) - data.size;
  if (2 * zeros < arcs || zeros == arcs) return;
  std::int64_t both_ways = 0;
  for_each_pair(data.size, [&](Node a, Node b) {
    if (matrix->cost(a, b) == 0 && matrix->cost(b, a) == 0) both_ways += 2;
  });
  if (2 * both_ways < arcs) return;
  data.warnings.emplace_back(
      "half or more of the costs are 0; if that means that there is no edge, use --no-edge 0");
}

}  // namespace icosian::io
