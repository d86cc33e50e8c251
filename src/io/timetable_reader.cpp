#include "io/timetable_reader.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <utility>

#include "core/words.hpp"
#include "io/readers.hpp"
#include "io/table/cells.hpp"
#include "io/table/columns.hpp"
#include "io/text/numerals.hpp"
#include "problem/timing.hpp"

namespace icosian::io {
namespace {

constexpr double kSecondsInADay = 86'400;

/// The runs of letters in a column's name, in lower case. A capital after a small letter begins
/// one.
std::vector<std::string> words_of_name(std::string_view name) {
  std::vector<std::string> words(1);
  for (std::size_t i = 0; i < name.size(); ++i) {
    const bool capital =
        i > 0 && name[i] >= 'A' && name[i] <= 'Z' && name[i - 1] >= 'a' && name[i - 1] <= 'z';
    if ((!is_letter(name[i]) || capital) && !words.back().empty()) words.emplace_back();
    if (is_letter(name[i])) words.back() += lower(name.substr(i, 1));
  }
  return words;
}

std::optional<double> unit_of_column(std::string_view name) {
  for (const std::string& word : words_of_name(name)) {
    if (const std::optional<double> unit = seconds_in(word)) return unit;
  }
  return std::nullopt;
}

/// The first column whose words, run together, are among these. Units and "time" do not count.
std::optional<std::size_t> time_column_called(std::span<const std::string> header,
                                              std::string_view names) {
  for (std::size_t column = 0; column < header.size(); ++column) {
    std::string key;
    for (const std::string& word : words_of_name(header[column])) {
      if (word != "time" && word != "at" && !seconds_in(word)) key += word;
    }
    if (key.starts_with("earliest") || key.starts_with("latest")) key.resize(key[0] == 'e' ? 8 : 6);
    if (!key.empty() && names.find(' ' + key + ' ') != std::string_view::npos) return column;
  }
  return std::nullopt;
}

void warn_of_time_columns(std::span<const std::string> header,
                          const std::function<TimeCell(Node, std::size_t)>& cell,
                          Problem::Data& data) {
  auto first =
      time_column_called(header,
                         " earliest ready open opens opening notbefore twstart twopen twearly "
                         "twfrom windowstart windowopen windowfrom ");
  auto last = time_column_called(header,
                                 " latest due duedate deadline close closes closing notafter twend "
                                 "twclose twlate twto windowend windowclose windowto ");
  if (!first && !last) {
    if (const auto both = time_column_called(header, " window windows tw slot deliverywindow ")) {
      data.warnings.push_back(
          fmt::format("{} looks like time windows, and is not used; split it into the earliest and "
                      "the latest time, and name those with --windows",
                      excerpt(header[*both])));
      return;
    }
    // Columns such as `from` and `until` count if they hold clock times.
    for (std::size_t column = 0; column < header.size() && !last; ++column) {
      const auto is_clock = [&](Node node) {
        return node < data.size && parse_clock_time(cell(node, column).text);
      };
      if (is_clock(0) || is_clock(1)) (first ? last : first) = column;
    }
    if (!last) return;
  }
  if (first && last) {
    data.warnings.push_back(
        fmt::format("{} and {} look like time windows, and are not used; give --windows {}",
                    excerpt(header[*first]), excerpt(header[*last]),
                    excerpt(header[*first] + ',' + header[*last])));
  } else if (last) {
    data.warnings.push_back(
        fmt::format("{} looks like a deadline, and is not used; give --windows {}",
                    excerpt(header[*last]), excerpt("-," + header[*last])));
  }
}

std::size_t named_column(const Source& source, std::span<const std::string> header,
                         std::string_view option, const std::string& name) {
  if (const std::optional<std::size_t> column = find_column(header, name)) return *column;
  std::string names;
  for (std::size_t i = 0; i < std::min<std::size_t>(header.size(), 20); ++i)
    names += (i == 0 ? "" : ", ") + one_line(header[i]);
  source.fail(
      fmt::format("{}: there is no column {}; the columns are {}", option, excerpt(name), names));
}

}  // namespace

TimetableReader::TimetableReader(std::optional<double> speed, bool in_seconds)
    : timetable_{.speed = speed}, in_seconds_(in_seconds) {}

double TimetableReader::time_in(const TimeCell& cell, double open) {
  const std::string_view text = trim(cell.text);
  if (text.empty() || is_missing(text)) return open;
  const std::optional<double> number = parse_numeral(text, cell.decimal_mark);
  if (number == open) return open;
  const std::optional<ClockTime> time = number ? std::nullopt : parse_clock_time(text);
  if (!time && !(number && std::isfinite(*number)))
    cell.fail(fmt::format("{} is not a time; write a number, or a clock time such as 9:30",
                          excerpt(text)));
  const Kind kind = time && time->day     ? Kind::kDated
                    : time || in_seconds_ ? Kind::kClock
                                          : Kind::kNumber;
  if (kind_ != Kind::kNone && kind != kind_) {
    constexpr std::array kNames = {"", "numbers", "clock times", "clock times with dates"};
    cell.fail(fmt::format("{} is not like the times before it, which are {}", excerpt(text),
                          kNames.at(static_cast<int>(kind_))));
  }
  kind_ = kind;
  return time ? time->seconds + kSecondsInADay * time->day.value_or(0) : number.value();
}

void TimetableReader::add_window(const TimeCell& earliest, const TimeCell& latest) {
  timetable_.windows.push_back({time_in(earliest, -kInfinity), time_in(latest, kInfinity)});
}

void TimetableReader::add_service(const TimeCell& cell, std::string_view column) {
  const std::string_view text = trim(cell.text);
  std::optional<double> time =
      text.empty() || is_missing(text) ? 0 : parse_numeral(text, cell.decimal_mark);
  if (!time) {
    time = parse_duration(text, cell.decimal_mark);
    if (!time) cell.fail(fmt::format("{} is not a service time", excerpt(text)));
    if (!clock()) {
      cell.fail(
          fmt::format("the service time {} has a unit, which needs clock times and --speed; "
                      "otherwise give a number "
                      "in the unit of the costs",
                      excerpt(text)));
    }
  } else if (clock() && !in_seconds_ && *time != 0) {
    const std::optional<double> unit = unit_of_column(column);
    if (!unit) {
      cell.fail(fmt::format(
          "with clock times, the service time {0} needs a unit, as in {0}min or {0}s{1}", text,
          column.empty() ? "" : ", or a column whose name has one, such as service_min"));
    }
    time = std::round(*time * unit.value() * 1e6) / 1e6;
  }
  timetable_.service.push_back(time.value());
}

void TimetableReader::finish(Problem::Data& data) {
  if (clock() && !timetable_.speed) {
    throw InputError(
        fmt::format("the windows are clock times, so give --speed, {}",
                    data.metric == "haversine"
                        ? "in kilometres an hour"
                        : "the cost units an hour: 60 if costs are minutes, 3600 if seconds"));
  }
  if (!clock() && timetable_.speed)
    throw InputError(
        "--speed goes with clock times such as 9:30, and these windows are numbers, in the unit of "
        "the costs");
  if (kind_ == Kind::kDated) {
    double first = kInfinity;
    for (const auto [earliest, latest] : timetable_.windows)
      first = std::min(first, earliest == -kInfinity ? latest : earliest);
    const double midnight = kSecondsInADay * std::floor(first / kSecondsInADay);
    for (Window& window : timetable_.windows)
      window = {window.earliest - midnight, window.latest - midnight};
  }
  set_timetable(data, std::move(timetable_));
}

TimeCell service_option(const ReadOptions& options) {
  return {options.service,
          [](const std::string& cause) { throw InputError("--service: " + cause); }};
}

void read_time_columns(const Source& source, std::span<const std::string> header,
                       const std::function<TimeCell(Node, std::size_t)>& cell,
                       const ReadOptions& options, Problem::Data& data) {
  if (options.windows.empty() && !data.strokes) warn_of_time_columns(header, cell, data);
  if (options.windows.empty() && options.service.empty()) return;
  TimetableReader reader(options.speed);
  if (!options.windows.empty()) {
    if (options.windows.size() != 2) {
      throw InputError(fmt::format(
          "--windows takes 2 columns, the earliest and the latest time, not {}; - stands for none",
          options.windows.size()));
    }
    std::array<std::optional<std::size_t>, 2> columns;
    for (const int side : {0, 1}) {
      if (options.windows[side] != "-")
        columns[side] = named_column(source, header, "--windows", options.windows[side]);
    }
    const auto side_of = [&](Node node, int side) {
      return columns[side] ? cell(node, *columns[side]) : TimeCell{};
    };
    for (Node node = 0; node < data.size; ++node)
      reader.add_window(side_of(node, 0), side_of(node, 1));
  }
  if (parse_number(options.service) || parse_duration(options.service, '.')) {
    reader.add_service(service_option(options));
  } else if (!options.service.empty()) {
    const std::size_t column = named_column(source, header, "--service", options.service);
    for (Node node = 0; node < data.size; ++node)
      reader.add_service(cell(node, column), header[column]);
  }
  naming(source, [&] { reader.finish(data); });
}

void apply_time_options(const Source& source, const ReadOptions& options, Problem::Data& data) {
  if (const Rows* rows = data.rows.get()) {
    Row row;
    Node current = kNoNode;
    const auto cell = [&](Node node, std::size_t column) {
      std::string_view line = rows->lines[node];
      if (std::exchange(current, node) != node) take_row(line, rows->separator, row);
      const Cell found = row[column];
      // The coordinates may all be whole, and so say nothing of the mark.
      const bool comma =
          rows->decimal_mark == ',' ||
          (options.decimal_mark.empty() && rows->separator == ';' && !parse_number(found.text) &&
           found.text.find('.') == std::string_view::npos);
      return TimeCell{
          found.value(),
          [&source, found](const std::string& cause) { source.fail(found.text, cause); },
          comma && !(rows->typed && !found.quoted) ? ',' : '.'};
    };
    read_time_columns(source, rows->header, cell, options, data);
  }
  if (data.timing) return;
  if (!options.windows.empty() || !options.service.empty()) {
    source.fail(fmt::format(
        "{} applies to a table with a header and a row for each stop, and this is {}; JSON takes "
        "\"windows\" and \"service\" beside any costs",
        options.windows.empty() ? "--service" : "--windows", data.description));
  }
  if (options.speed)
    source.fail("--speed goes with time windows, and there are none; give --windows");
}

}  // namespace icosian::io
