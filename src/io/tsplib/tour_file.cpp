// Tours as other solvers read and write them. A TOUR names nodes by the ids of its TSPLIB instance,
// or else by position from 1; Concorde's and linkern's files count from 0.
#include "io/tsplib/tour_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/words.hpp"
#include "io/answer/writers.hpp"
#include "io/json/json.hpp"
#include "io/readers.hpp"
#include "io/table/node_rows.hpp"
#include "io/tsplib/tsplib_file.hpp"

namespace icosian::io {
namespace {

int read_integer(const Source& source, std::string_view word) {
  const auto number = whole_number(parse_number(word));
  if (!number) source.fail(word, fmt::format("{} is not a node's number", excerpt(word)));
  // Anything this large is outside every problem, or is one of linkern's lengths.
  constexpr std::int64_t kOutside = 2'000'000'000;
  return static_cast<int>(std::clamp(*number, -kOutside, kOutside));
}

std::vector<int> read_integers(const Source& source, std::string_view text) {
  std::vector<int> numbers;
  for (auto word = take_word(text); !word.empty(); word = take_word(text)) {
    numbers.push_back(read_integer(source, word));
  }
  return numbers;
}

/// Every digit of an integer, which a double might not hold.
Length read_length(const Json& value) {
  const std::string_view text = value.text();
  std::int64_t whole = 0;
  const auto result = std::from_chars(text.data(), text.data() + text.size(), whole);
  if (result.ec == std::errc() && result.ptr == text.data() + text.size()) return Length(whole);
  // A sum of costs may be past the limit that `number` sets for one.
  const std::optional<double> real = parse_number(text);
  return Length(real && std::isfinite(*real) ? *real : value.number());
}

/// An answer, or an array of positions from 0.
ClaimedTour read_json_tour(const Source& source) {
  Json nodes(source);
  ClaimedTour tour;
  if (nodes.is_object()) {
    const Json::Members answer = nodes.members();
    if (const auto version = answer.find("format"); version && version->number() > kAnswerFormat) {
      version->fail(fmt::format("format {} needs a later release of icosian", version->text()));
    }
    const std::optional<Json> listed = answer.find("tour");
    if (!listed) nodes.fail("the object has no tour");
    nodes = *listed;
    if (const auto closed = answer.find("closed")) tour.closed = closed->flag();
    if (const auto length = answer.find("length")) tour.length = read_length(*length);
    if (const auto reversed = answer.find("reversed")) {
      for (const Json& flag : reversed->items()) tour.reversed.push_back(flag.flag());
    }
  }
  for (const Json& node : nodes.items()) tour.nodes.push_back(read_integer(source, node.text()));
  return tour;
}

/// For numbers that count from 0 if there is a 0 among them, and otherwise from 1.
void count_from_zero(std::vector<int>& numbers) {
  if (std::ranges::count(numbers, 0) > 0) return;
  for (int& number : numbers) --number;
}

std::vector<int> read_tsplib_tour(const Source& source, const Problem& problem) {
  const TsplibFile file(source);
  if (!file.has("TOUR_SECTION"))
    source.fail(
        "no TOUR_SECTION, nor a header with the input's column of names or its coordinates");
  std::vector<int> ids = read_integers(source, file.text("TOUR_SECTION"));
  ids.erase(std::ranges::find(ids, -1), ids.end());
  if (problem.data().tsplib_ids) {
    const LabelIndex index(problem.data().labels, problem.size());
    std::vector<int> nodes;
    for (const int id : ids) {
      if (const auto node = index.find(std::to_string(id))) nodes.push_back(*node);
    }
    if (nodes.size() == ids.size()) return nodes;
  }
  count_from_zero(ids);
  return ids;
}

std::vector<int> read_number_list(const Source& source, const Problem& problem) {
  std::vector<int> numbers = read_integers(source, source.text());
  const auto size = static_cast<std::size_t>(problem.size());
  if (numbers.size() == 2 + 3 * size && numbers[0] == problem.size()) {
    std::vector<int> nodes;
    for (std::size_t i = 0; i < size; ++i) nodes.push_back(numbers[2 + 3 * i]);
    return nodes;
  }
  const bool counted_first = numbers[0] == std::ssize(numbers) - 1 && numbers.size() != size;
  if (counted_first) numbers.erase(numbers.begin());
  count_from_zero(numbers);
  return numbers;
}

}  // namespace

ClaimedTour read_claimed_tour(const Source& source, const Problem& problem) {
  const char first = trim(source.text()).front();
  ClaimedTour tour;
  // The name of a column may begin with a bracket too.
  const bool json = first == '{' || (first == '[' && trim(source.text()).back() == ']');
  if (auto table = json ? std::nullopt : read_table_tour(source, problem)) return std::move(*table);
  if (first == '{' || first == '[') {
    tour = read_json_tour(source);
  } else {
    tour.nodes =
        is_digit(first) ? read_number_list(source, problem) : read_tsplib_tour(source, problem);
  }
  if (std::ssize(tour.nodes) == problem.size() + 1 && tour.nodes.front() == tour.nodes.back()) {
    tour.nodes.pop_back();
  }
  return tour;
}

std::string answer_tour(const Problem& problem, const Solution& solution) {
  std::string text = fmt::format("NAME : {}\n", one_line(problem.name()));
  if (solution.length) text += fmt::format("COMMENT : Length = {}\n", to_string(*solution.length));
  text += fmt::format("COMMENT : {} {}\nTYPE : TOUR\nDIMENSION : {}\nTOUR_SECTION\n",
                      to_string(solution.status), solution.closed ? "closed tour" : "open path",
                      problem.size());
  for (const int node : solution.tour) {
    text += problem.data().tsplib_ids ? problem.label(node) : std::to_string(node + 1);
    text += '\n';
  }
  text += "-1\nEOF\n";
  return text;
}

std::string answer_sol(const Problem& /*problem*/, const Solution& solution) {
  constexpr std::size_t kPerLine = 10;
  std::string text = std::to_string(solution.tour.size()) + '\n';
  for (std::size_t i = 0; i < solution.tour.size(); ++i) {
    append_integer(text, solution.tour[i]);
    text += (i + 1) % kPerLine == 0 || i + 1 == solution.tour.size() ? " \n" : " ";
  }
  return text;
}

}  // namespace icosian::io

std::vector<int> icosian::read_tour(const std::string& path, const Problem& problem) {
  return io::read_claimed_tour(io::Source(io::load_bytes(path), path), problem).nodes;
}
