// The words that headers use for each meaning, in the widely used languages.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace icosian::io {

enum class Meaning : std::uint8_t {
  kLatitude,
  kLongitude,
  kNorth,
  kEast,
  kX,
  kY,
  kZ,
  kPosition,  ///< all the coordinates of a point
  kFrom,
  kTo,
  kCost,
  kDistance,
  kDuration,
  kName,
};

/// Whether `word` is among the words of a list.
bool listed(std::string_view list, std::string_view word);

/// A unit, or a word such as `pos` or `coordinate` that does not tell one column from another.
bool is_filler(std::string_view word);

/// The name of a column as words, without letter case, accents or anything in brackets.
/// `customerLat` and `Customer lat (°)` are the same.
class ColumnName {
 public:
  explicit ColumnName(std::string_view name);

  [[nodiscard]] bool has(Meaning meaning) const { return position_of(meaning).has_value(); }

  /// Where in the name the first word with this meaning stands.
  [[nodiscard]] std::optional<std::size_t> position_of(Meaning meaning) const;

  /// The other words, if one has this meaning: `customer` for the latitude `customer_lat`. Two
  /// columns belong together if they have the same qualifier.
  [[nodiscard]] std::optional<std::string> qualifier(Meaning meaning) const;

  /// Many languages have one word for latitude and width.
  [[nodiscard]] bool may_be_a_width() const;

 private:
  std::vector<std::string> words_;
};

}  // namespace icosian::io
