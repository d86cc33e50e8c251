// Runs src/order on a problem with precedences or time windows. Whatever it reports, the tour is
// checked and measured again in the user's own terms.
//
// Where the constraints are loose, the same problem is also solved without them. That gives a
// bound, a tour that often needs little mending, and the only proof that a certificate can hold.
#include "solver/ordered.hpp"

#include <fmt/format.h>

#include <deque>
#include <numeric>
#include <ostream>

#include "icosian/errors.hpp"
#include "icosian/solve.hpp"
#include "order/clash.hpp"
#include "order/engine.hpp"
#include "order/fingerprint.hpp"
#include "problem/timing.hpp"
#include "reduce/feasibility.hpp"
#include "reduce/ordering.hpp"
#include "reduce/scaling.hpp"
#include "solver/checkpointer.hpp"
#include "solver/limits.hpp"
#include "solver/method.hpp"
#include "solver/reporter.hpp"
#include "solver/revisit.hpp"

namespace icosian::solver {
namespace {

/// The plain problem is solved after this much work for each node, with at most this share of the
/// budget, and unless a certificate is wanted, at most this much work for each node.
constexpr double kPlainDelayPerNode = 2e-4;
constexpr double kPlainShare = 0.3;
constexpr double kPlainWorkPerNode = 2e-3;

/// A model, and the engine at work on it.
struct Case {
  Case(bool reversed, order::Model built, const Budget& own)
      : start_reversed(reversed), model(std::move(built)), budget(own) {}

  bool start_reversed = false;
  order::Model model;
  Budget budget;
  std::optional<Incumbent> incumbent{};
  std::optional<order::Engine> engine{};
};

class OrderedSolver {
 public:
  OrderedSolver(const Problem& problem, const Options& options)
      : problem_(problem),
        data_(problem.data()),
        options_(options),
        settings_(find_method(options.method).info, options.set),
        constraints_(reduce::constraints_of(problem, options)),
        whole_budget_(limits_of(options, problem.size())),
        budget_(whole_budget_.slice(kUnlimited)),
        reporter_(options, whole_budget_),
        scale_(data_),
        incumbent_([this](std::span<const Node> sites) { return scaled_length(sites); }, budget_,
                   {}, [this](Cost length, Cost bound) { on_progress(length, bound); }) {
    solution_.closed = !constraints_.open;
    solution_.method = options.method;
    solution_.seed = seed_ = options.seed;
    solution_.threads = options.threads > 0 ? options.threads : available_threads();
  }

  Solution solve() {
    refuse_unfit();
    warn_of_midnight();
    solution_.reason = evident_conflict();
    if (solution_.reason.empty() && !options_.initial_tour.empty()) offer_initial_tour();
    Options saved = options_;
    saved.certificate = nullptr;  // the plain proof is begun again by each run
    std::optional<Checkpointer> checkpointer;
    if (!options_.checkpoint.empty()) {
      checkpointer.emplace(saved, reduce::Recipe{});
      checkpointer->require_problem(order::fingerprint(data_, constraints_));
      seed_ = checkpointer->seed();
    }
    if (!solution_.reason.empty()) {
      incumbent_.raise_bound(kNoTour);
    } else if (checkpointer) {
      checkpointer->run_without_proof(incumbent_, [this] { run(); });
    } else {
      run();
    }
    if (options_.certificate != nullptr && !plain_) solve_plain(whole_budget_, 1);
    conclude();
    if (checkpointer) checkpointer->conclude(solution_);
    reporter_.conclude(solution_);
    return std::move(solution_);
  }

 private:
  void refuse_unfit() {
    if (!is_main(options_.method)) {
      throw InputError(
          fmt::format("{} cannot take precedences or time windows; use auto, exact or heuristic",
                      options_.method));
    }
    if (proves(options_.method) &&
        (settings_.flag("breakdown") || !settings_.text("debug-tour").empty()))
      throw InputError(
          "the settings breakdown and debug-tour do not apply with precedences or time windows");
    const Node limit = order::kMaxVertices / (data_.strokes ? 2 : 1);
    if (data_.size > limit) {
      throw InputError(
          fmt::format("with precedences or time windows there may be at most {} {}, not {}", limit,
                      data_.strokes ? "strokes" : "nodes", data_.size));
    }
    if (options_.ranks != nullptr && options_.ranks->count() > 1)
      solution_.warnings.emplace_back(
          "with precedences or time windows, only the first rank works");
  }

  /// Deadlines bind nothing if the day begins many hours before the user's does.
  void warn_of_midnight() {
    const Timing* timing = data_.timing.get();
    if (timing == nullptr || !timing->clock() || !std::isinf(timing->earliest(constraints_.start)))
      return;
    solution_.warnings.emplace_back(
        "the start has no earliest time, so the tour begins at midnight; give it one");
  }

  [[nodiscard]] std::string evident_conflict() const {
    if (data_.size == 1) return reduce::ordering_fault(problem_, constraints_, std::array{0});
    std::string reason = order::precedence_conflict(problem_, constraints_);
    if (reason.empty()) reason = reduce::fixed_edge_conflict(problem_, constraints_);
    return reason.empty() ? reduce::missing_edges(problem_, constraints_) : reason;
  }

  // The incumbent lists the site at which each node is entered, which says a stroke's direction
  // too.
  [[nodiscard]] reduce::Route route_of(std::span<const Node> sites) const {
    reduce::Route route;
    for (const Node site : sites) {
      route.nodes.push_back(data_.strokes ? site >> 1 : site);
      if (data_.strokes) route.reversed.push_back((site & 1) == 1);
    }
    return route;
  }

  bool offer(const reduce::Route& route) {
    Order sites;
    for (std::size_t i = 0; i < route.nodes.size(); ++i) sites.push_back(route.entry(i));
    return incumbent_.offer(sites);
  }

  [[nodiscard]] std::optional<Cost> scaled_length(std::span<const Node> sites) const {
    const reduce::Route route = route_of(sites);
    if (!reduce::tour_fault(problem_, constraints_, route.nodes).empty() ||
        route.nodes.front() != constraints_.start)
      return std::nullopt;
    Cost length = 0;
    for (std::size_t i = 0; i + (constraints_.open ? 1 : 0) < sites.size(); ++i)
      length += scale_(data_.cost(route.exit(i), route.entry((i + 1) % sites.size())));
    return length;
  }

  /// A closed tour is read from the start.
  [[nodiscard]] std::vector<int> from_start(std::vector<int> nodes) const {
    if (!constraints_.open)
      std::rotate(nodes.begin(), std::ranges::find(nodes, constraints_.start), nodes.end());
    return nodes;
  }

  void offer_initial_tour() {
    const std::vector<int> nodes = from_start(options_.initial_tour);
    const std::string fault = reduce::tour_fault(problem_, constraints_, nodes);
    if (!fault.empty()) throw InputError("the initial tour is not valid: " + fault);
    offer(reduce::best_route(problem_, nodes, solution_.closed));
  }

  /// A run that ends before the engine has a tour still gives one, if the input's order will do.
  void offer_input_order() {
    std::vector<int> nodes = {constraints_.start};
    for (Node node = 0; node < data_.size; ++node) {
      if (node != constraints_.start && node != constraints_.end) nodes.push_back(node);
    }
    if (std::ssize(nodes) < data_.size) nodes.push_back(constraints_.end);
    offer(reduce::best_route(problem_, nodes, solution_.closed));
  }

  void on_progress(Cost length, Cost bound) {
    if (std::exchange(reported_length_, length) != length)
      solution_.length = reduce::measure(problem_, route_of(incumbent_.tour()), solution_.closed);
    if (bound != kNoBound && bound != kNoTour) note_bound(scale_.user_length(bound));
    report();
  }

  void note_bound(const Length& bound) {
    if (!solution_.lower_bound || reduce::shorter(*solution_.lower_bound, bound))
      solution_.lower_bound = bound;
  }

  void report() {
    // A real length is a rounded sum, and may lie one bit below an exact bound.
    if (!data_.integral && within(0)) solution_.lower_bound = solution_.length;
    reporter_.report(solution_.length, solution_.lower_bound);
    if (reduce::proves_optimal(problem_, solution_.length, solution_.lower_bound) ||
        within(options_.gap)) {
      budget_.halt(Halt::kGap);
    } else if (solution_.length && options_.target && *solution_.length <= *options_.target) {
      budget_.halt(Halt::kTarget);
    }
  }

  [[nodiscard]] bool within(double allowed) const {
    const std::optional<double> gap = relative_gap(solution_.length, solution_.lower_bound);
    return gap && *gap <= allowed;
  }

  void add_case(bool start_reversed) {
    std::optional<order::Model> model =
        order::build_model(data_, constraints_, scale_, start_reversed, budget_);
    if (!model) return;
    Case& added = cases_.emplace_back(start_reversed, std::move(*model), budget_.slice(kUnlimited));
    // Rounding real costs down widens the user's gap a little.
    const double gap = std::min(options_.gap, 1.0);
    const Goal goal{.gap = data_.integral ? gap
                                          : std::max(gap - reduce::kRealTolerance / 2,
                                                     reduce::kRealTolerance / 2)};
    added.incumbent.emplace(
        [&added](std::span<const Node> tour) { return added.model.length(tour); }, added.budget,
        goal,
        [this, &added, known = kNoTour](Cost length, Cost) mutable {
          if (std::exchange(known, length) != length)
            offer(order::route_of(added.model, problem_, added.incumbent->tour(),
                                  added.start_reversed));
        });
    const order::Emphasis emphasis = options_.method == "exact"       ? order::Emphasis::kProof
                                     : options_.method == "heuristic" ? order::Emphasis::kTour
                                                                      : order::Emphasis::kBalanced;
    added.engine.emplace(
        added.model, *added.incumbent,
        order::Settings{emphasis, seed_, solution_.threads, settings_.parameters()});
    if (incumbent_.has_tour())
      added.incumbent->offer(order::tour_of(added.model, route_of(incumbent_.tour())));
  }

  void step_cases() {
    Cost bound = kNoTour;
    bool going = false;
    for (Case& each : cases_) {
      if (!each.budget.exhausted()) each.engine->step(each.budget);
      bound = std::min(bound, each.incumbent->bound());
      going = !each.budget.exhausted() || going;
    }
    if (bound == kNoTour) solution_.reason = cases_.front().engine->explain(problem_, budget_);
    incumbent_.raise_bound(bound);
    if (!going) budget_.halt(Halt::kFinished);
  }

  void run() {
    if (data_.size == 1) {
      offer_input_order();
      return incumbent_.raise_bound(incumbent_.length());
    }
    try {
      add_case(false);
      if (data_.strokes && solution_.closed) add_case(true);
      while (!budget_.exhausted()) {
        step_cases();
        const bool wanted = options_.certificate != nullptr || cases_.front().engine->loose();
        const double delay =
            std::min(kPlainDelayPerNode * data_.size, 0.1 * budget_.planned_work());
        if (wanted && !plain_ && budget_.work() > delay && !budget_.exhausted())
          solve_plain(budget_, kPlainShare);
      }
    } catch (const std::bad_alloc&) {
      budget_.halt(Halt::kMemory);
    }
    cases_.clear();
    if (!incumbent_.has_tour()) offer_input_order();
  }

  void solve_plain(Budget& budget, double share) {
    auto [problem, options] = reduce::without_ordering(problem_, options_);
    const bool certified = options.certificate != nullptr;
    const double work = std::min(
        share * budget.work_left(),
        certified ? kUnlimited
                  : std::min(share * budget.planned_work(), kPlainWorkPerNode * data_.size));
    if (work != kUnlimited) options.work_limit = work;
    options.time_limit = std::chrono::duration<double>(
        std::min(1.0, certified ? share : 2 * share) * budget.seconds_left());
    options.started = std::nullopt;
    options.target = std::nullopt;
    options.checkpoint.clear();
    options.ranks = nullptr;
    options.on_progress = [&](const Progress&) {
      return whole_budget_.reason() != Halt::kInterrupt;
    };
    options.initial_tour = route_of(incumbent_.tour()).nodes;
    if (options.method == "exact" && !certified) options.method = "auto";
    plain_ = icosian::solve(problem, options);
    budget.spend(static_cast<Ticks>(plain_->work * kTicksPerUnit));
    if (incumbent_.infeasible()) return;
    if (plain_->status == Status::kInfeasible) {
      solution_.reason = without_suggestion(plain_->reason);
      if (solution_.reason.empty())
        solution_.reason = "no tour has only the edges that are allowed";
      return incumbent_.raise_bound(kNoTour);
    }
    if (plain_->lower_bound) note_bound(*plain_->lower_bound);
    if (plain_->lower_bound && data_.integral)
      incumbent_.raise_bound(*plain_->lower_bound->integer());
    for (const reduce::Route& route :
         reduce::both_directions(problem_, constraints_, {plain_->tour, plain_->reversed})) {
      offer(route);
      for (Case& each : cases_) {
        if (!each.budget.exhausted())
          each.engine->suggest(order::tour_of(each.model, route), each.budget);
      }
    }
    report();
  }

  void warn_about_certificate() {
    if (plain_->status == Status::kInfeasible) return;
    const auto valid = [&](const reduce::Route& route) {
      return reduce::tour_fault(problem_, constraints_, route.nodes).empty();
    };
    const auto routes =
        reduce::both_directions(problem_, constraints_, {plain_->tour, plain_->reversed});
    if (plain_->status == Status::kOptimal && std::ranges::any_of(routes, valid)) return;
    solution_.warnings.push_back(fmt::format(
        "the checker cannot verify proofs that rest on precedences or time windows, so the "
        "certificate proves {}",
        plain_->lower_bound
            ? "only the lower bound that holds without them, " + to_string(*plain_->lower_bound)
            : "no bound"));
  }

  void conclude() {
    if (options_.certificate != nullptr) warn_about_certificate();
    if (incumbent_.infeasible()) solution_.lower_bound.reset();
    solution_.gap = relative_gap(solution_.length, solution_.lower_bound);
    const bool optimal = reduce::proves_optimal(problem_, solution_.length, solution_.lower_bound);
    if (incumbent_.infeasible() || optimal) {
      solution_.status = optimal ? Status::kOptimal : Status::kInfeasible;
      solution_.stopped_by = StoppedBy::kProof;
    } else {
      solution_.status = solution_.length ? Status::kFeasible : Status::kUnknown;
      solution_.stopped_by = within(options_.gap) ? StoppedBy::kGap : stopped_by(budget_);
    }
    if (incumbent_.infeasible() && solution_.reason.empty())
      solution_.reason = "every order breaks one of the constraints";
    reduce::Route route = route_of(incumbent_.tour());
    solution_.tour = std::move(route.nodes);
    solution_.reversed = std::move(route.reversed);
    if (!data_.timing) return;
    for (const Visit& visit : schedule_of(data_, solution_.tour, false))
      solution_.arrivals.push_back(visit.arrival);
  }

  const Problem& problem_;
  const Problem::Data& data_;
  const Options& options_;
  Settings settings_;
  reduce::Constraints constraints_;
  Budget whole_budget_;
  Budget budget_;  // ends at a proof too, while a certificate may still need the whole
  Reporter reporter_;
  order::CostScale scale_;
  Incumbent incumbent_;
  Cost reported_length_ = kNoTour;
  std::uint64_t seed_ = 1;
  std::deque<Case> cases_;
  std::optional<Solution> plain_;
  Solution solution_;
};

}  // namespace

Solution solve_ordered(const Problem& problem, const Options& options) {
  return OrderedSolver(problem, options).solve();
}

}  // namespace icosian::solver
