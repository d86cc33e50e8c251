#include <fmt/format.h>

#include <cmath>
#include <fstream>
#include <sstream>

#include "check/certificate.hpp"
#include "commands.hpp"
#include "icosian/icosian.hpp"
#include "input.hpp"
#include "io/answer/writers.hpp"
#include "io/files/output_file.hpp"
#include "io/text/escape.hpp"
#include "io/tsplib/tour_file.hpp"
#include "reduce/metric_closure.hpp"
#include "runtime/os/paths.hpp"

namespace icosian::app {
namespace {

bool agree(const Length& claimed, const Length& measured) {
  if (claimed.integer() && measured.integer()) return claimed.integer() == measured.integer();
  return std::abs(claimed - measured) <= 1e-9 * std::abs(measured);
}

Verdict check_claim(const Problem& problem, const io::ClaimedTour& claim, const Options& options) {
  Verdict verdict = check(problem, claim.nodes, options, claim.reversed);
  if (verdict.length && claim.length && !agree(*claim.length, *verdict.length)) {
    verdict.valid = false;
    verdict.status = Status::kUnknown;
    verdict.fault = fmt::format("it claims a length of {}, but measures {}",
                                to_string(*claim.length), to_string(*verdict.length));
  }
  return verdict;
}

Verdict check_tour_file(const Problem& problem, const io::Source& source, Options options) {
  const io::ClaimedTour claim = io::read_claimed_tour(source, problem);
  if (!claim.closed.value_or(true) && !options.open && !options.end) {
    print_error("icosian: warning: the answer is a path, and is checked as if with --open");
    options.open = true;
  }
  Verdict verdict = check_claim(problem, claim, options);
  if (verdict.valid || options.revisit || !claim.length || problem.metric() != "edges")
    return verdict;
  options.revisit = true;
  if (reduce::revisit_refusal(problem, reduce::constraints_of(problem, options)).empty() &&
      check_claim(problem, claim, options).valid) {
    verdict.fault += "; it is valid with --revisit";
  }
  return verdict;
}

/// A certificate may be far larger than memory, so a plain file of one is read as a stream.
Verdict check_file(const Problem& problem, const std::string& path, const Options& options) {
  if (io::is_regular_file(path)) {
    std::ifstream file(os::to_path(path), std::ios::binary);
    std::string opening(checker::kCertificateOpening.size(), ' ');
    file.read(opening.data(), std::ssize(opening));
    if (opening == checker::kCertificateOpening)
      return check_certificate(problem, file.seekg(0), options);
  }
  const io::Source source(io::load_bytes(path), path);
  if (!source.text().starts_with(checker::kCertificateOpening))
    return check_tour_file(problem, source, options);
  std::istringstream text(*source.shared_text());
  return check_certificate(problem, text, options);
}

std::string as_json(const Verdict& verdict) {
  std::string json = fmt::format(
      R"({{"format": 1, "valid": {}, "status": "{}", "length": {}, "lower_bound": {}, "fault": )",
      verdict.valid, to_string(verdict.status), io::json_length(verdict.length),
      io::json_length(verdict.lower_bound));
  io::append_json_string(json, verdict.fault);
  return json + "}\n";
}

std::string as_text(const Verdict& verdict) {
  if (!verdict.valid) return fmt::format("Not valid: {}\n", verdict.fault);
  if (verdict.status == Status::kInfeasible) return "Valid: it is proven that there is no tour\n";
  const std::string length =
      verdict.length ? "length " + to_string(*verdict.length) : "it holds no tour";
  if (verdict.status == Status::kOptimal) return fmt::format("Valid: {}, proven optimal\n", length);
  if (!verdict.lower_bound) return fmt::format("Valid: {}\n", length);
  return fmt::format("Valid: {}, proven lower bound {}\n", length, to_string(*verdict.lower_bound));
}

}  // namespace

int run_check(Parser& parser) {
  std::string input;
  std::string answer;
  ReadOptions read_options;
  bool json = false;
  parser.option("INPUT", "", input, "The problem");
  parser.option("ANSWER", "", answer,
                "A .tour, .sol, .json, .csv or .xlsx answer, or a certificate");
  parser.flag("--json", json, "One line of JSON on standard output");
  ConstraintOptions constraints(parser);
  constraints.offer_revisit(parser);
  add_read_options(parser, read_options);
  parser.parse();

  const Problem problem = load(input, read_options);
  Options options;
  constraints.apply(problem, options);
  const Verdict verdict = check_file(problem, answer, options);
  print(json ? as_json(verdict) : as_text(verdict));
  return verdict.valid ? kExitSuccess : kExitCheckFailed;
}

}  // namespace icosian::app
