#include "io/json/ordering.hpp"

#include <fmt/format.h>

#include "core/words.hpp"
#include "io/readers.hpp"
#include "io/timetable_reader.hpp"
#include "problem/timing.hpp"

namespace icosian::io {
namespace {

TimeCell time_cell(const Json& value) {
  return {value.string(), [value](const std::string& cause) { value.fail(cause); }};
}

Node position_in(const Json& value, Node size) {
  const auto position = whole_number(value.number());
  if (position && *position >= 0 && *position < size) return static_cast<Node>(*position);
  value.fail(fmt::format("{} is not a position from 0 among {}", excerpt(value.text()),
                         counted(size, "node")));
}

std::vector<Json> pair_in(const Json& value, std::string_view form) {
  std::vector<Json> parts = value.is_array() ? value.items() : std::vector<Json>();
  if (parts.size() != 2) value.fail(fmt::format("{} should be {}", excerpt(value.text()), form));
  return parts;
}

std::vector<Json> one_for_each_node(const Json& list, std::string_view noun, Node size) {
  std::vector<Json> items = list.items();
  if (std::ssize(items) != size)
    list.fail(fmt::format("{} for {}", counted(items.size(), noun), counted(size, "node")));
  return items;
}

void read_json_timetable(const Source& source, const Json::Members& object,
                         const ReadOptions& options, Problem::Data& data) {
  const std::optional<Json> windows = object.find("windows");
  const std::optional<Json> service = object.find("service");
  // A routing engine's reply may name its service.
  const bool has_service =
      service && (windows || service->is_array() || parse_number(service->text()));
  if (data.timing && (windows || has_service))
    source.fail(
        R"(the file has its own "windows" or "service", so --windows and --service cannot name keys of its points)");
  if (data.timing || (!windows && !has_service && options.service.empty())) return;
  if (!options.windows.empty())
    source.fail(R"(--windows names the columns of a table; in JSON, give "windows")");
  const std::optional<Json> speed = object.find("speed");
  const std::optional<Json> unit = object.find("time_unit");
  if (unit && unit->string() != "seconds") unit->fail(R"(the only "time_unit" is "seconds")");
  TimetableReader reader(options.speed || !speed ? options.speed : speed->number(),
                         unit.has_value());
  for (const Json& window :
       windows ? one_for_each_node(*windows, "window", data.size) : std::vector<Json>()) {
    const std::vector<Json> sides =
        window.is_null() ? std::vector{window, window} : pair_in(window, "[earliest, latest]");
    reader.add_window(time_cell(sides[0]), time_cell(sides[1]));
  }
  if (!options.service.empty()) {
    reader.add_service(service_option(options));
  } else if (has_service) {
    for (const Json& time : service->is_array()
                                ? one_for_each_node(*service, "service time", data.size)
                                : std::vector{*service})
      reader.add_service(time_cell(time));
  }
  naming(source, [&] { reader.finish(data); });
}

void append_time(std::string& json, double time) {
  if (std::isinf(time)) {
    json += "null";
  } else {
    append_real(json, time);
  }
}

}  // namespace

void read_json_ordering(const Source& source, const Json::Members& object,
                        const ReadOptions& options, Problem::Data& data) {
  if (const std::optional<Json> before = object.find("before")) {
    for (const Json& pair : before->items()) {
      const std::vector<Json> ends = pair_in(pair, "[earlier, later]");
      data.before.push_back({position_in(ends[0], data.size), position_in(ends[1], data.size)});
      if (data.before.back().a == data.before.back().b)
        pair.fail("a node cannot come before itself");
    }
    if (!data.before.empty()) data.description += ", " + counted(data.before.size(), "precedence");
  }
  read_json_timetable(source, object, options, data);
  if (const std::optional<Json> ends = object.find("ends"); ends && object.find("format")) {
    const std::vector<Json> sides = pair_in(*ends, "[start, end]");
    if (!sides[0].is_null()) data.start = position_in(sides[0], data.size);
    if (!sides[1].is_null()) data.end = position_in(sides[1], data.size);
  } else if (ends) {
    data.warnings.emplace_back(R"("ends" is not read without "format"; give --start and --end)");
  }
  for (const auto& [theirs, ours] : {std::pair("time_windows", "windows"),
                                     {"timewindows", "windows"},
                                     {"service_times", "service"},
                                     {"precedences", "before"},
                                     {"pickups_deliveries", "before"}}) {
    if (object.find(theirs))
      data.warnings.push_back(fmt::format(R"("{}" is not read; call it "{}")", theirs, ours));
  }
}

std::string ordering_json(const Problem::Data& data) {
  std::string json;
  if (data.start != kNoNode || data.end != kNoNode) {
    const auto text = [](Node node) { return node == kNoNode ? "null" : std::to_string(node); };
    json += fmt::format(",\n\"ends\": [{}, {}]", text(data.start), text(data.end));
  }
  for (std::size_t i = 0; i < data.before.size(); ++i)
    json += fmt::format("{}[{}, {}]", i == 0 ? ",\n\"before\": [" : ", ", data.before[i].a,
                        data.before[i].b);
  if (!data.before.empty()) json += ']';
  if (!data.timing) return json;
  const auto& [windows, service, speed] = data.timing->timetable();
  if (speed) append_real(json += ",\n\"time_unit\": \"seconds\", \"speed\": ", *speed);
  for (Node node = 0; node < data.size; ++node) {
    append_time(json += node == 0 ? ",\n\"windows\": [[" : "], [", windows[node].earliest);
    append_time(json += ", ", windows[node].latest);
  }
  for (Node node = 0; node < data.size; ++node)
    append_time(json += node == 0 ? "]],\n\"service\": [" : ", ", service[node]);
  return json + ']';
}

}  // namespace icosian::io
