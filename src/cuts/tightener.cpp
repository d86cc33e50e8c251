#include "cuts/tightener.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>

#include "core/random.hpp"
#include "cuts/rules.hpp"
#include "runtime/parameters.hpp"

namespace icosian::cuts {
namespace {

constexpr std::uint8_t kTouched = 1;
constexpr std::uint8_t kQueued = 2;
constexpr std::uint8_t kMovedNeutrally = 4;

/// A path inequality is a denser row than its comb, and must be this much more violated.
constexpr double kLeastPathGain = 0.03;

/// Two drafts are not glued if they are in so many glued cuts of the round already.
constexpr int kMostGluings = 4;

/// Moves in a row that change nothing, made in the hope of a gain behind them.
constexpr int kMostNeutralMoves = 12;

}  // namespace

CutTightener::CutTightener(const ShrunkSupport& shrunk, Budget& budget,
                           const Parameters& parameters)
    : shrunk_(shrunk),
      budget_(budget),
      least_violation_(parameters.cuts_least_violation),
      marks_(graph().size()),
      planner_(graph(), marks_, budget),
      glue_finder_(graph(), budget),
      flags_(graph().size()) {}

void CutTightener::begin() {
  for (const Node node : touched_) {
    marks_[node] = {};
    flags_[node] = 0;
  }
  touched_.clear();
  std::fill_n(sizes_.begin(), std::min(dominoes_, kDominoesPerMark), std::array{0, 0});
  dominoes_ = 0;
  further_halves_.clear();
}

void CutTightener::add(Node node, Mark mark) {
  if (flags_[node] == 0) touched_.push_back(node);
  flags_[node] = kTouched;
  marks_[node].a |= mark.a;
  marks_[node].b |= mark.b;
}

void CutTightener::add_handle(std::span<const Node> nodes) {
  for (const Node node : nodes) add(node, {Mark::kHandle, 0});
}

void CutTightener::add_domino(std::span<const Node> a, std::span<const Node> b) {
  if (++dominoes_ > kDominoesPerMark) {
    further_halves_.push_back(shrunk_.expand(a));
    further_halves_.push_back(shrunk_.expand(b));
    return;
  }
  const std::uint64_t bit = std::uint64_t{1} << (dominoes_ - 1);
  for (const Node node : a) add(node, {bit, 0});
  for (const Node node : b) add(node, {0, bit});
  sizes_[dominoes_ - 1] = {static_cast<int>(a.size()), static_cast<int>(b.size())};
}

bool CutTightener::retighten(const Cut& cut, double reach) {
  assert(can_tighten(cut));
  if (cut.reason().rule != &kGluedRule) return retighten(cut.comb(), reach);
  bool violated = false;
  for (const CutPtr& part : cut.reason().premises) {
    if (can_tighten(*part) && retighten(part->comb(), std::max(reach, glue_reach_)))
      violated = true;
  }
  return violated;
}

bool CutTightener::retighten(std::span<const NodeSet> comb, double reach) {
  begin();
  const std::span<const NodeSet> halves = comb.subspan(1);
  dominoes_ = static_cast<int>(halves.size() / 2);
  budget_.spend(40 + 25 * Ticks{dominoes_});
  const auto groups_in = [&](const NodeSet& set) {
    int groups = 0;
    for (const Interval nodes : set) {
      const Interval projected = shrunk_.project(nodes);
      groups += projected.last - projected.first;
    }
    return groups;
  };
  for (int i = 0; i < dominoes_; ++i) {
    sizes_[i] = {groups_in(halves[2UL * i]), groups_in(halves[2UL * i + 1])};
    if (sizes_[i][0] == 0 || sizes_[i][1] == 0) return false;
  }
  const auto add_set = [&](const NodeSet& set, Mark mark) {
    shrunk_.for_each_group(set, [&](Node group) { add(group, mark); });
  };
  add_set(comb[0], {Mark::kHandle, 0});
  for_each_half(halves, add_set);
  return finish(reach);
}

bool CutTightener::offer(CutPtr cut) {
  if (!evaluator_) evaluator_.emplace(shrunk_.original_size());
  std::int64_t seen = 0;
  const double violation =
      cut->right_side() - evaluator_->left_side(*cut, shrunk_.original(), seen);
  budget_.spend(8 * seen);
  if (violation < least_violation_) return false;
  const double unit = cut->terms()[0].weight_of(0);
  keep(std::move(cut), violation / unit);
  return true;
}

void CutTightener::keep(CutPtr cut, double violation) {
  if (seen_.insert(cut->hash()).second) found_.push_back({std::move(cut), violation});
}

bool CutTightener::valid() const {
  if (dominoes_ < 3 || dominoes_ % 2 == 0) return false;
  for (std::size_t i = 0; i < further_halves_.size(); i += 2) {
    const Node a = count(further_halves_[i]);
    const Node b = count(further_halves_[i + 1]);
    if (a == 0 || b == 0 || a + b >= shrunk_.original_size()) return false;
  }
  for (int i = 0; i < std::min(dominoes_, kDominoesPerMark); ++i) {
    const auto [a, b] = sizes_[i];
    if (a == 0 || b == 0 || a + b >= graph().size()) return false;
  }
  return true;
}

bool CutTightener::may_take(Node node, Mark mark) const {
  const Mark old = marks_[node];
  bool allowed = true;
  for_each_bit(old.a & ~mark.a & ~Mark::kHandle, [&](int i) { allowed &= sizes_[i][0] > 1; });
  for_each_bit(old.b & ~mark.b, [&](int i) { allowed &= sizes_[i][1] > 1; });
  for_each_bit(mark.teeth() & ~old.teeth(),
               [&](int i) { allowed &= sizes_[i][0] + sizes_[i][1] + 1 < graph().size(); });
  return allowed;
}

void CutTightener::set_mark(Node node, Mark mark) {
  for_each_bit(marks_[node].a & ~Mark::kHandle, [&](int i) { --sizes_[i][0]; });
  for_each_bit(marks_[node].b, [&](int i) { --sizes_[i][1]; });
  for_each_bit(mark.a & ~Mark::kHandle, [&](int i) { ++sizes_[i][0]; });
  for_each_bit(mark.b, [&](int i) { ++sizes_[i][1]; });
  marks_[node] = mark;
}

double CutTightener::left_side_at(Node node, Mark mark) const {
  double sum = 0;
  for (const Incidence incidence : graph().at(node)) {
    const Mark other = marks_[incidence.other];
    if (other != mark) sum += graph().x(incidence) * coefficient(mark, other);
  }
  return sum;
}

/// Also fills `neutral_` with the ends of the edges whose coefficient is not 0. Only a move of one
/// of those nodes can lower the left side.
double CutTightener::slack() {
  double sum = 0;
  neutral_.clear();
  for (const Node node : touched_) {
    const Mark mark = marks_[node];
    for (const Incidence incidence : graph().at(node)) {
      const Mark other = marks_[incidence.other];
      if (other == mark || (incidence.other < node && !other.empty())) continue;
      sum += graph().x(incidence) * coefficient(mark, other);
      neutral_.push_back(node);
      neutral_.push_back(incidence.other);
    }
  }
  budget_.spend(16 * std::ssize(touched_) + 8 * std::ssize(neutral_));
  return sum - (3 * dominoes_ + 1);
}

/// The slow and obvious way, for assertions.
double CutTightener::slack_by_all_edges() const {
  double sum = 0;
  for (const SupportEdge& edge : graph().edges()) {
    sum += edge.x * coefficient(marks_[edge.a], marks_[edge.b]);
  }
  return sum - (3 * dominoes_ + 1);
}

/// Tries the marks of the node's neighbours, whole and one set at a time.
CutTightener::Move CutTightener::best_move(Node node) {
  const Mark old = marks_[node];
  Move best{node, old, kUnlimited};
  Ticks trials = 0;
  const auto consider = [&](Mark mark) {
    if (mark == best.mark) return;
    ++trials;
    const double value = left_side_at(node, mark);
    if (value < best.change - kZero && may_take(node, mark)) best = {node, mark, value};
  };
  Mark previous = old;
  for (const Incidence incidence : graph().at(node)) {
    const Mark other = marks_[incidence.other];
    if (other == old || other == previous) continue;
    previous = other;
    consider(other);
    const std::uint64_t differ = (other.a ^ old.a) | (other.b ^ old.b);
    if (std::has_single_bit(differ)) continue;
    for_each_bit(differ, [&](int i) {
      const std::uint64_t bit = std::uint64_t{1} << i;
      consider({(old.a & ~bit) | (other.a & bit), (old.b & ~bit) | (other.b & bit)});
    });
  }
  if (trials > 0) best.change -= left_side_at(node, old);
  budget_.spend(30 + 45 * trials);
  return best;
}

void CutTightener::enqueue(Node node) {
  if (flags_[node] == 0) touched_.push_back(node);
  if ((flags_[node] & kQueued) == 0) queue_.push_back(node);
  flags_[node] |= kTouched | kQueued;
}

/// Returns the change of the left side. Neutral moves that lead to no gain are undone.
double CutTightener::tighten() {
  for (const Node node : neutral_) enqueue(node);
  neutral_.clear();
  undo_.clear();
  double change = 0;
  const auto make = [&](const Move& move) {
    undo_.push_back({move.node, marks_[move.node]});
    set_mark(move.node, move.mark);
    for (const Incidence incidence : graph().at(move.node)) enqueue(incidence.other);
  };
  while (!queue_.empty() || (!neutral_.empty() && std::ssize(undo_) < kMostNeutralMoves)) {
    const bool descending = !queue_.empty();
    std::vector<Node>& source = descending ? queue_ : neutral_;
    const Node node = source.back();
    source.pop_back();
    flags_[node] &= ~kQueued;
    const Move move = best_move(node);
    if (move.change < -kZero) {
      make(move);
      change += move.change;
      undo_.clear();
    } else if (move.change < kZero && (flags_[node] & kMovedNeutrally) == 0) {
      if (descending) {
        neutral_.push_back(node);
      } else {
        flags_[node] |= kMovedNeutrally;
        make(move);
      }
    }
  }
  for (; !undo_.empty(); undo_.pop_back()) {
    set_mark(undo_.back().node, undo_.back().mark);
  }
  return change;
}

/// The same for drafts that give this support the same coefficients, however their sets are drawn.
std::uint64_t CutTightener::draft_hash() const {
  std::uint64_t hash = 0;
  for (const Node node : touched_) {
    const Mark mark = marks_[node];
    if (mark.empty()) continue;
    for (const Incidence incidence : graph().at(node)) {
      const Mark other = marks_[incidence.other];
      if (other == mark || (incidence.other < node && !other.empty())) continue;
      hash += mix(incidence.edge + 1) * coefficient(mark, other);
    }
  }
  return hash;
}

/// The handle and the halves, in the original nodes.
std::vector<NodeSet> CutTightener::expanded_sets() {
  pieces_.resize(2 * (kDominoesPerMark + 1UL));
  const auto append = [](std::vector<Interval>& pieces, std::span<const Interval> more) {
    for (const Interval piece : more) {
      if (!pieces.empty() && pieces.back().last == piece.first) {
        pieces.back().last = piece.last;
      } else {
        pieces.push_back(piece);
      }
    }
  };
  for (const Node node : touched_) {
    const auto members = shrunk_.members(node);
    for_each_bit(marks_[node].a, [&](int i) { append(pieces_[2UL * i], members); });
    for_each_bit(marks_[node].b, [&](int i) { append(pieces_[2UL * i + 1], members); });
  }
  const auto take_set = [&](int index) {
    NodeSet set = united(pieces_[index]);
    pieces_[index].clear();
    return set;
  };
  const int halves = 2 * std::min(dominoes_, kDominoesPerMark);
  std::vector<NodeSet> sets;
  sets.reserve(2UL * dominoes_ + 1);
  sets.push_back(take_set(2 * kDominoesPerMark));
  for (int half = 0; half < halves; ++half) sets.push_back(take_set(half));
  sets.insert(sets.end(), further_halves_.begin(), further_halves_.end());
  budget_.spend(40 * std::ssize(touched_) + 300 * Ticks{dominoes_});
  return sets;
}

CutPtr CutTightener::expand() {
  return domino_parity_cut(shrunk_.original_size(), expanded_sets());
}

CutPtr CutTightener::expand(const PathPlan& plan) {
  std::vector<CutPtr> layers;
  const auto toggle_edits = [&](int layer) {
    for (const PathPlan::Edit& edit : plan.edits) {
      if (layer < edit.first || layer >= edit.last) continue;
      add(edit.node, {});
      marks_[edit.node].toggle(edit.bits);
    }
  };
  for (int layer = 0; layer < plan.layers; ++layer) {
    toggle_edits(layer);
    layers.push_back(expand());
    toggle_edits(layer);
  }
  return layered_cut(shrunk_.original_size(), std::move(layers));
}

CutPtr CutTightener::expand(const GlueFinder::Draft& draft) {
  begin();
  dominoes_ = draft.dominoes;
  for (const auto& [node, mark] : draft.nodes) add(node, mark);
  return expand();
}

void CutTightener::glue() {
  const std::vector<GlueFinder::Draft>& drafts = glue_finder_.drafts();
  std::vector<CutPtr> parts(drafts.size());
  std::vector<int> uses(drafts.size());
  for (const GlueFinder::Match& match : glue_finder_.matches()) {
    if (uses[match.first] + uses[match.second] >= kMostGluings) continue;
    if (!budget_.spend(2000)) break;
    for (const int draft : {match.first, match.second}) {
      if (uses[draft]++ == 0) parts[draft] = expand(drafts[draft]);
    }
    keep(glued_cut(shrunk_.original_size(), parts[match.first], parts[match.second]),
         match.violation / 2);
  }
}

bool CutTightener::finish(double reach) {
  if (!valid()) return false;
  if (dominoes_ > kDominoesPerMark) return offer(expand());
  double violation = -slack();
  if (-violation >= reach) return false;
  violation -= tighten();
  assert(valid() && std::abs(violation + slack_by_all_edges()) < 1e-5);
  if (violation < least_violation_ && -violation >= std::max(path_reach_, glue_reach_))
    return false;
  if (!seen_.insert(draft_hash()).second) return violation >= least_violation_;
  if (-violation < glue_reach_) glue_finder_.note(touched_, marks_, dominoes_, -violation);
  const PathPlan plan = -violation < path_reach_ ? planner_.plan(touched_, dominoes_) : PathPlan{};
  if (plan.gain > kLeastPathGain && violation + plan.gain > kLeastPathGain) {
    found_.push_back({expand(plan), violation + plan.gain});
    return true;
  }
  if (violation >= least_violation_) found_.push_back({expand(), violation});
  return violation >= least_violation_;
}

}  // namespace icosian::cuts
