#include "io/table/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "core/unicode.hpp"
#include "core/words.hpp"
#include "io/table/vocabulary.hpp"
#include "io/text/coordinates.hpp"
#include "problem/build.hpp"

namespace icosian::io {
namespace {

/// The words of a name in lower case, up to any unit in brackets.
std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words(1);
  for (const char c : lower(name.substr(0, name.find_first_of("([")))) {
    if (is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) > 0x7F) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.size() > 1 && words.back().empty()) words.pop_back();
  return words;
}

/// `Pos X (mm)` and `x_coord` are both `x`.
std::string key_of(std::string_view name) {
  std::string key;
  for (const std::string& word : words_of(name)) key += is_filler(word) ? "" : word;
  return key;
}

std::optional<std::size_t> column_called(std::span<const std::string> names,
                                         std::string_view wanted) {
  auto found = std::ranges::find(names, lower(trim(wanted)), lower);
  if (found == names.end()) {
    found = std::ranges::find(names, folded_name(canonical_name(wanted)),
                              [](const auto& name) { return folded_name(canonical_name(name)); });
  }
  return found == names.end() ? std::nullopt : std::optional<std::size_t>(found - names.begin());
}

std::string no_such_column(std::string_view option, std::string_view wanted) {
  return fmt::format("{}: no column is called {}", option, excerpt(wanted));
}

bool is_axis(const ColumnName& name) {
  using enum Meaning;
  return std::ranges::any_of(
      std::initializer_list<Meaning>{kLatitude, kLongitude, kNorth, kEast, kX, kY, kZ},
      [&](Meaning meaning) { return name.has(meaning); });
}

bool names_position(const ColumnName& name) {
  return name.has(Meaning::kPosition) ||
         (name.has(Meaning::kLatitude) && name.has(Meaning::kLongitude)) ||
         (name.has(Meaning::kX) && name.has(Meaning::kY));
}

bool is_cost(const ColumnName& name) {
  return name.has(Meaning::kCost) || name.has(Meaning::kDistance) || name.has(Meaning::kDuration);
}

/// As `u`, `node1` and `city_b` do.
bool names_a_node(std::string_view name) {
  return std::ranges::any_of(words_of(name), [](std::string word) {
    while (!word.empty() && is_digit(word.back())) word.pop_back();
    return listed("u v i j id node vertex city town place site stop station location point", word);
  });
}

/// 1 for a name that means north, -1 for east, and 0 for neither. In TSPLIB's metrics on the sphere
/// x is the latitude, so the letters count only where `x_is_east`.
int northness(const ColumnName& name, bool x_is_east) {
  using enum Meaning;
  for (const auto& [north, east] : {std::pair(kLatitude, kLongitude), std::pair(kNorth, kEast)}) {
    if (name.has(north) != name.has(east)) return name.has(north) ? 1 : -1;
  }
  if (!x_is_east || name.has(kX) == name.has(kY)) return 0;
  return name.has(kY) ? 1 : -1;
}

class Header {
 public:
  Header(std::span<const std::string> names, const ReadOptions& options)
      : names_(names), options_(options) {
    for (const std::string& name : names) {
      keys_.push_back(key_of(name));
      words_.emplace_back(name);
    }
  }

  [[nodiscard]] std::optional<Columns> of_style(HeaderStyle style) const {
    if (style == HeaderStyle::kOneCell) return one_cell();
    return style == HeaderStyle::kUsual ? usual() : qualified();
  }

  /// Columns that are not read, though their names suggest another problem.
  void warn_of_unread(Columns& columns) const {
    const auto warn = [&](const std::optional<Columns>& other, std::string_view doubt) {
      if (!other || std::ranges::count(columns.values, other->values[0]) > 0) return;
      columns.warnings.push_back(
          fmt::format("the column {} is not used; {}", excerpt(names_[other->values[0]]), doubt));
    };
    const TableKind kind = columns.kind;
    if (kind == TableKind::kEdges) {
      warn(all(kind, {"oneway twoway bidirectional directed direction"}),
           "with --directed every row is one-way, and without it none is");
    }
    if (kind == TableKind::kEdges || !options_.columns.empty()) return;
    if (wanted("edges")) warn(edges(), "if the rows are edges, give --input-format edges");
    if (kind == TableKind::kSegments) {
      warn(all(kind, {"z2 endz zend"}), "strokes lie in the plane");
    } else if (wanted("segments")) {
      warn(all(kind, {"x2 endx xend"}),
           "if the rows are strokes, name all four columns with --columns");
    }
  }

  [[nodiscard]] std::optional<Columns> usual() const {
    if (!options_.columns.empty()) return named();
    std::optional<Columns> columns;
    if (wanted("segments")) columns = segments();
    if (!columns && wanted("points")) columns = points();
    if (!columns && wanted("edges")) columns = edges();
    return columns;
  }

  [[nodiscard]] std::optional<Columns> qualified() const {
    using enum Meaning;
    if (!options_.columns.empty()) return std::nullopt;
    if (wanted("points")) {
      auto earth = pair(TableKind::kEarth, kLatitude, kLongitude);
      auto flat = pair(TableKind::kPoints, kX, kY);
      if (!flat) flat = pair(TableKind::kPoints, kEast, kNorth);
      if (flat && !metric_on_sphere(options_)) add_height(*flat);
      if (flat && !earth && last_is_third_coordinate(*flat)) return std::nullopt;
      if (flat) orient_by_names(*flat, names_, options_);
      if (earth || flat) return earth_or_plane(std::move(earth), std::move(flat));
    }
    if (!wanted("edges") || !options_.metric.empty()) return std::nullopt;
    auto ends = pair(TableKind::kEdges, kFrom, kTo);
    if (ends) add_cost(*ends);
    return ends;
  }

  [[nodiscard]] std::optional<Columns> one_cell() const {
    if (!options_.columns.empty() || !wanted("points")) return std::nullopt;
    for (std::size_t column = 0; column < words_.size(); ++column) {
      if (names_position(words_[column])) return Columns{TableKind::kPoints, {column}};
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] bool wanted(std::string_view format) const {
    return options_.input_format == format ||
           !listed("points edges segments matrix", options_.input_format);
  }

  [[nodiscard]] std::string same_meaning(std::size_t a, std::size_t b) const {
    return fmt::format("the columns {} and {} mean the same; name those to use with --columns",
                       excerpt(names_[a]), excerpt(names_[b]));
  }

  /// Adds the column that has one of these keys, and says if there is one.
  bool add(Columns& columns, std::string_view keys) const {
    std::optional<std::size_t> found;
    for (std::size_t column = 0; column < keys_.size(); ++column) {
      if (!listed(keys, keys_[column])) continue;
      if (found) columns.doubt = same_meaning(*found, column);
      found = column;
    }
    if (found) columns.values.push_back(*found);
    return found.has_value();
  }

  [[nodiscard]] std::optional<Columns> all(TableKind kind,
                                           std::initializer_list<std::string_view> roles) const {
    Columns columns{kind};
    const bool complete = std::ranges::all_of(roles, [&](auto keys) { return add(columns, keys); });
    return complete ? std::optional(columns) : std::nullopt;
  }

  /// Two columns with these meanings and the same qualifier.
  [[nodiscard]] std::optional<Columns> pair(TableKind kind, Meaning first, Meaning second) const {
    std::vector<std::optional<std::string>> seconds;
    for (const ColumnName& name : words_)
      seconds.push_back(name.has(first) ? std::nullopt : name.qualifier(second));
    std::optional<Columns> found;
    for (std::size_t column = 0; column < words_.size(); ++column) {
      const std::optional<std::string> qualifier = words_[column].qualifier(first);
      if (!qualifier || words_[column].has(second)) continue;
      // The times at which a stop opens and closes are not the ends of an edge.
      if (kind == TableKind::kEdges && (is_axis(words_[column]) || is_cost(words_[column]) ||
                                        listed("date window tw", *qualifier)))
        continue;
      const auto partner = std::ranges::find(seconds, qualifier);
      if (partner == seconds.end()) continue;
      if (found) {
        found->doubt = same_meaning(found->values[0], column);
        break;
      }
      found = Columns{kind, {column, static_cast<std::size_t>(partner - seconds.begin())}};
    }
    return found;
  }

  /// Where an option says that the rows are points, one more number after the pair is their z,
  /// whatever it is called. Such a table is read by its shape.
  [[nodiscard]] bool last_is_third_coordinate(const Columns& flat) const {
    const bool told = options_.input_format == "points" || !options_.metric.empty();
    return told && !metric_on_sphere(options_) && flat.values.size() == 2 && names_.size() <= 4 &&
           std::ranges::min(flat.values) + 3 == names_.size() &&
           std::ranges::max(flat.values) + 2 == names_.size();
  }

  void add_height(Columns& flat) const {
    const ColumnName& first = words_[flat.values[0]];
    const auto qualifier = first.qualifier(first.has(Meaning::kX) ? Meaning::kX : Meaning::kEast);
    const auto height = std::ranges::find(
        words_, qualifier, [](const ColumnName& name) { return name.qualifier(Meaning::kZ); });
    if (qualifier && height != words_.end()) flat.values.push_back(height - words_.begin());
  }

  [[nodiscard]] std::optional<Columns> segments() const {
    const auto counted_from_one = all(TableKind::kSegments, {"x1 startx xstart", "y1 starty ystart",
                                                             "x2 endx xend", "y2 endy yend"});
    return counted_from_one ? counted_from_one
                            : all(TableKind::kSegments, {"x0", "y0", "x1", "y1"});
  }

  [[nodiscard]] std::optional<Columns> edges() const {
    auto columns =
        all(TableKind::kEdges, {"from source src origin fromid sourceid originid",
                                "to target dst dest destination toid targetid destinationid"});
    if (columns) add_cost(*columns);
    return columns;
  }

  /// The columns, other than the ends of the edges, whose names pass a test.
  template <class Predicate>
  [[nodiscard]] std::vector<std::size_t> others(const Columns& edges, Predicate test) const {
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < words_.size(); ++column) {
      if (std::ranges::count(edges.values, column) == 0 && test(words_[column]))
        found.push_back(column);
    }
    return found;
  }

  /// `--cost duration` finds `duration_s` and `travel_time` too.
  void add_chosen_cost(Columns& edges) const {
    if (const auto column = column_called(names_, options_.cost))
      return edges.values.push_back(*column);
    const ColumnName wanted(options_.cost);
    const std::vector<std::size_t> fitting = others(edges, [&](const ColumnName& name) {
      return std::ranges::any_of(
          std::initializer_list<Meaning>{Meaning::kCost, Meaning::kDistance, Meaning::kDuration},
          [&](Meaning meaning) { return wanted.qualifier(meaning) == "" && name.has(meaning); });
    });
    if (fitting.size() == 1) return edges.values.push_back(fitting[0]);
    edges.doubt = no_such_column("--cost", options_.cost);
    if (!fitting.empty())
      edges.doubt += fmt::format("; is it {} or {}?", excerpt(names_[fitting[0]]),
                                 excerpt(names_[fitting[1]]));
  }

  void add_cost(Columns& edges) const {
    if (!options_.cost.empty()) return add_chosen_cost(edges);
    const std::vector<std::size_t> costs = others(edges, is_cost);
    Columns usual;
    if (!add(usual, "cost weight distance")) add(usual, "dist length time duration");
    if (!usual.values.empty() && usual.doubt.empty()) {
      edges.values.push_back(usual.values[0]);
      if (const std::vector<std::size_t> unused = others(edges, is_cost); !unused.empty()) {
        edges.warnings.push_back(fmt::format("the cost is {}, and not {}; --cost chooses",
                                             excerpt(names_[usual.values[0]]),
                                             excerpt(names_[unused[0]])));
      }
    } else if (costs.size() == 1 && usual.doubt.empty()) {
      edges.values.push_back(costs[0]);
    } else if (costs.size() > 1) {
      edges.doubt = fmt::format("both {} and {} could be the cost; choose with --cost",
                                excerpt(names_[costs[0]]), excerpt(names_[costs[1]]));
    } else if (keys_.size() > 2) {
      edges.doubt =
          "no column is called cost, weight or distance; name one with --cost, or from, to and "
          "cost with --columns";
    }
  }

  [[nodiscard]] std::optional<Columns> earth_or_plane(std::optional<Columns> earth,
                                                      std::optional<Columns> flat) const {
    if (earth && (!flat || metric_on_sphere(options_))) return earth;
    if (earth && options_.metric.empty()) {
      flat->doubt =
          "there are both x, y and latitude, longitude; choose with --metric euclidean or --metric "
          "haversine";
    }
    return flat;
  }

  [[nodiscard]] std::optional<Columns> points() const {
    auto earth = all(TableKind::kEarth, {"lat latitude", "lon lng long longitude"});
    auto flat = all(TableKind::kPoints, {"x xcoord xcoordinate xpos posx coordx easting",
                                         "y ycoord ycoordinate ypos posy coordy northing"});
    if (flat && !metric_on_sphere(options_)) add(*flat, "z zcoord zcoordinate zpos posz coordz");
    if (flat && !earth) {
      earth = pair(TableKind::kEarth, Meaning::kLatitude, Meaning::kLongitude);
      if (earth && options_.metric.empty()) {
        flat->warnings.push_back(
            fmt::format("x and y are used, and not {} and {}; --metric haversine uses those",
                        excerpt(names_[earth->values[0]]), excerpt(names_[earth->values[1]])));
      }
      if (!metric_on_sphere(options_)) earth.reset();
    }
    return earth_or_plane(std::move(earth), std::move(flat));
  }

  /// Whether the two or three columns that `--columns` names are from, to and cost.
  [[nodiscard]] bool named_as_edges(const std::vector<std::size_t>& values) const {
    if (options_.directed) return true;
    if (const auto usual = edges(); usual && usual->values[0] == values[0]) return true;
    if (!options_.metric.empty() || is_axis(words_[values[0]]) || is_axis(words_[values[1]]))
      return false;
    if (values.size() == 2) return false;
    if (words_[values[0]].has(Meaning::kFrom) && words_[values[1]].has(Meaning::kTo)) return true;
    return is_cost(words_[values[2]]) && names_a_node(names_[values[0]]) &&
           names_a_node(names_[values[1]]);
  }

  [[nodiscard]] std::optional<Columns> named() const {
    Columns columns;
    for (const std::string& wanted : options_.columns) {
      const std::optional<std::size_t> column = column_called(names_, wanted);
      if (!column) return std::nullopt;
      columns.values.push_back(*column);
    }
    const std::size_t count = columns.values.size();
    const std::string& format = options_.input_format;
    const bool free = format != "points" && format != "segments";
    const bool pair_with_cost = count == 2 && !options_.cost.empty();
    if (format == "edges" || (free && (count == 2 || count == 3) &&
                              (pair_with_cost || named_as_edges(columns.values)))) {
      columns.kind = TableKind::kEdges;
      if (pair_with_cost) add_chosen_cost(columns);
      if (count == 3 && !options_.cost.empty())
        columns.doubt = "--columns names the cost already; leave out --cost, or the third name";
      if (count < 2 || count > 3) columns.doubt = "for edges, --columns takes from, to and cost";
      return columns;
    }
    if (count == 4 && format != "points") columns.kind = TableKind::kSegments;
    orient_by_names(columns, names_, options_);
    const auto axis = [&](std::size_t column) { return is_axis(words_[column]); };
    columns.may_be_edges =
        count == 3 && free && options_.metric.empty() && std::ranges::none_of(columns.values, axis);
    if (columns.may_be_edges) {
      columns.warnings.emplace_back(
          "the three columns are read as x, y, z; if they are from, to and cost, use "
          "--input-format edges");
    }
    return columns;
  }

  std::span<const std::string> names_;
  const ReadOptions& options_;
  std::vector<std::string> keys_;
  std::vector<ColumnName> words_;
};

void find_label(Columns& columns, std::span<const std::string> names, const ReadOptions& options,
                HeaderStyle style) {
  const bool usual = style == HeaderStyle::kUsual && columns.values.size() > 1;
  columns.label = usual ? label_column(names) : translated_label_column(names);
  // A single column before the coordinates names the nodes, as it does where there is no header.
  if (!usual && !columns.label && names.size() == columns.values.size() + 1 &&
      std::ranges::count(columns.values, 0) == 0)
    columns.label = 0;
  choose_label(columns, names, options);
}

}  // namespace

bool metric_on_sphere(const ReadOptions& options) {
  return !options.metric.empty() && find_metric(options.metric).norm >= Norm::kGeo;
}

void orient_by_names(Columns& columns, std::span<const std::string> names,
                     const ReadOptions& options) {
  std::vector<std::size_t>& values = columns.values;
  if (columns.kind == TableKind::kEdges || values.size() < 2) return;
  const bool sphere = metric_on_sphere(options);
  const bool haversine = sphere && find_metric(options.metric).norm == Norm::kHaversine;
  const auto name = [&](std::size_t i) { return ColumnName(names[values[i]]); };
  const auto degrees = [&](std::size_t i) {
    return (name(i).has(Meaning::kLatitude) && name(i + 1).has(Meaning::kLongitude)) ||
           (name(i).has(Meaning::kLongitude) && name(i + 1).has(Meaning::kLatitude));
  };
  const auto lean = [&](std::size_t i) {
    return northness(name(i), haversine) - northness(name(i + 1), haversine);
  };
  if (columns.kind == TableKind::kSegments) {
    columns.strokes_on_earth = degrees(0) && degrees(2);
    if (!haversine && !(columns.strokes_on_earth && options.metric.empty())) return;
    for (const std::size_t i : {0, 2}) {
      if (lean(i) > 0) std::swap(values[i], values[i + 1]);
    }
    return;
  }
  if (values.size() == 3 && degrees(0) && (sphere || options.metric.empty())) {
    columns.warnings.push_back(fmt::format("distances are along the ground, so {} is not used",
                                           excerpt(names[values[2]])));
    values.pop_back();
  }
  const auto latitude = [&](std::size_t i) {
    return listed("lat latitude", key_of(names[values[i]]));
  };
  if (values.size() != 2 || !(sphere || degrees(0) || latitude(0) || latitude(1))) return;
  columns.kind = TableKind::kEarth;
  if (lean(0) < 0) std::swap(values[0], values[1]);
}

std::optional<std::size_t> find_column(std::span<const std::string> names,
                                       std::string_view wanted) {
  if (const auto column = column_called(names, wanted)) return column;
  const std::optional<std::int64_t> number = whole_number(parse_number(wanted));
  if (!number || *number < 1 || *number > std::ssize(names)) return std::nullopt;
  return *number - 1;
}

std::optional<std::size_t> label_column(std::span<const std::string> names) {
  // A whole name counts before the last word of one, such as that of `stop_name`.
  for (const bool whole : {true, false}) {
    for (const std::string_view wanted : {"name", "label", "id"}) {
      for (std::size_t column = 0; column < names.size(); ++column) {
        const std::vector<std::string> words = words_of(names[column]);
        if (words.back() == wanted && (!whole || words.size() == 1)) return column;
      }
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> translated_label_column(std::span<const std::string> names) {
  if (const auto usual = label_column(names)) return usual;
  for (const bool whole : {true, false}) {
    for (std::size_t column = 0; column < names.size(); ++column) {
      const auto qualifier = ColumnName(names[column]).qualifier(Meaning::kName);
      if (qualifier && (!whole || qualifier->empty())) return column;
    }
  }
  return std::nullopt;
}

void choose_label(Columns& columns, std::span<const std::string> names,
                  const ReadOptions& options) {
  if (options.label.empty()) return;
  columns.label = find_column(names, options.label);
  if (!columns.label) columns.doubt = no_such_column("--label", options.label);
  if (columns.kind == TableKind::kEdges)
    columns.doubt = "--label does not apply to edges, whose ends name the nodes";
}

std::optional<Columns> recognise_columns(std::span<const std::string> names,
                                         const ReadOptions& options, HeaderStyle style) {
  const Header header(names, options);
  std::optional<Columns> columns = header.of_style(style);
  if (!columns) return std::nullopt;
  header.warn_of_unread(*columns);
  find_label(*columns, names, options, style);
  return columns;
}

std::optional<Columns> recognise_columns(std::span<const std::string> names,
                                         const ReadOptions& options) {
  std::optional<Columns> columns = recognise_columns(names, options, HeaderStyle::kUsual);
  return columns ? columns : recognise_columns(names, options, HeaderStyle::kQualified);
}

std::optional<Columns> recognise_position_column(std::span<const std::string> names,
                                                 std::span<const std::string> first_row,
                                                 const ReadOptions& options) {
  // `location` may as well be an address, and `position` a rank.
  std::vector<std::string> fitting(names.begin(), names.end());
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (column >= first_row.size() || !parse_position(first_row[column])) fitting[column].clear();
  }
  std::optional<Columns> columns = Header(fitting, options).one_cell();
  if (columns) find_label(*columns, names, options, HeaderStyle::kOneCell);
  return columns;
}

}  // namespace icosian::io
