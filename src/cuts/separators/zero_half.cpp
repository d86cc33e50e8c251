// A cut is violated if its sets' slacks sᵢ and the values on F add up to less than 1. So take as
// items the nearly tight sets, each weighing its slack, and the edges, each weighing its value. A
// set's vector is the edges inside it. Since H is free, two vectors that differ by a border are the
// same. A violated cut is then a circuit of weight below 1 and of odd parity, and
// cuts/graph/circuits.hpp looks for those (compare Koster, Zymolka and Kutschka 2009).
//
// An edge above ½ is cheaper as the set of its two ends, which has the same vector and odd parity.
// Taking the other form of one edge makes an even circuit odd.
#include "cuts/separators/zero_half.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <stdexcept>
#include <unordered_set>
#include <utility>

#include "cuts/graph/circuits.hpp"
#include "cuts/graph/cycle_space.hpp"
#include "cuts/graph/set_growth.hpp"
#include "runtime/parameters.hpp"

namespace icosian::cuts {
namespace {

/// The rows take memory in the square of this.
constexpr std::size_t kMostIndependentCycles = 6000;

/// Added to the weights of items. They trade violation for sparser rows.
constexpr float kPenaltyPerEdge = 0.005F;
constexpr float kPenaltyPerSet = 0.01F;
constexpr float kPenaltyPerNode = 0.001F;

/// For the choice of a basis, each weight is raised at random by up to this share.
constexpr float kWeightNoise = 1.5F;

/// A small support has few circuits, so further bases would mostly show the same ones.
constexpr Node kNodesPerPass = 80;

/// A heavier circuit is too little violated to be worth a row.
constexpr float kHeaviestCircuit = 0.98F;

/// A set with more slack seldom grows into a tight one.
constexpr double kMostSlackInGrowth = 1.5;
constexpr int kGrowthOfLpSets = 4;

/// A circuit is left out if a larger share of its items is in better ones.
constexpr double kMostSharedItems = 0.9;

CutPtr derive_zero_half(Node size, Reason reason) {
  std::vector<NodeSet>& sets = reason.sets;
  const auto number = static_cast<int>(sets.size()) - 1;
  bool valid = number > 0 && reason.premises.empty() && reason.numbers == std::vector{number};
  bool odd = false;
  for (int i = 1; i <= number; ++i) {
    const Node members = count(sets[i]);
    valid = valid && members > 0 && members < size;
    odd = odd != (members % 2 == 0);
  }
  if (!valid || !odd) throw std::logic_error("the sets of a {0,1/2}-cut do not have odd parity");
  sets[0] = smaller_side(std::move(sets[0]), size);
  std::vector<Term> terms{{Term::Kind::kSetParity, 1, sets}};
  return std::make_shared<const Cut>(std::move(reason), std::vector<NodeSet>{}, std::move(terms),
                                     2 * number + 2);
}

/// For assertions. Where the LP violates a subtour inequality, slacks are rounded up to 0, which
/// only makes a cut more violated than it seemed.
[[maybe_unused]] bool is_violated(const Cut& cut, const Support& point) {
  std::int64_t seen = 0;
  return CoefficientEvaluator(point.size()).left_side(cut, point, seen) < cut.right_side();
}

class ZeroHalfSearch {
 public:
  ZeroHalfSearch(const RoundInputs& inputs, CutTightener& tightener, CycleSpace space)
      : inputs_(inputs),
        tightener_(tightener),
        graph_(tightener.graph()),
        space_(std::move(space)),
        circuits_(space_.chords),
        growth_(graph_),
        vector_(circuits_.words()),
        flipped_(graph_.edges().size()),
        flags_(graph_.size()) {}

  void run() {
    const Parameters& parameters = inputs_.parameters;
    add_edges();
    add_lp_sets();
    for (Node node = 0; node < graph_.size(); ++node) {
      begin_set();
      add_to_set(node);
      grow_set(parameters.cuts_zero_half_growth);
    }
    Budget& budget = tightener_.budget();
    budget.spend(10 * growth_.steps() + 150 * std::ssize(items_));
    std::vector<float> keys(items_.size());
    const int passes =
        std::min(parameters.cuts_zero_half_passes, 2 + graph_.size() / kNodesPerPass);
    for (int pass = 0; pass < passes; ++pass) {
      for (std::size_t i = 0; i < items_.size(); ++i) {
        const Item& item = items_[i];
        const auto noise = static_cast<float>(inputs_.random.real());
        keys[i] = (item.weight + item.penalty) * (1 + kWeightNoise * noise);
      }
      if (!budget.spend(circuits_.minimise(keys) + 60 * std::ssize(items_))) return;
      for (int row = 0; row < circuits_.rows(); ++row) examine(row);
    }
    std::ranges::stable_sort(found_, {}, &Found::score);
    const auto most =
        1 + static_cast<std::size_t>(parameters.cuts_zero_half_per_node * (20 + graph_.size()));
    std::size_t made = 0;
    for (const Found& found : found_) {
      if (made == most || !budget.spend(50)) break;
      if (!is_fresh(found)) continue;
      make_cut(found);
      ++made;
    }
  }

 private:
  using Word = Circuits::Word;

  /// The edges come first, under their own numbers.
  struct Item {
    float weight = 0;
    float penalty = 0;  // for the nonzeros that it brings to a row
    float flip = 1;     // what an edge weighs more in its other form
    bool odd = false;
    int first = 0;  // of a set's nodes, in `set_nodes_`
    int size = 0;
    bool used = false;  // in a cut of this round
  };

  struct Found {
    float score = 0;
    float weight = 0;
    int flipped = -1;  // the edge that takes its other form
    int first = 0;     // of its items, in `found_items_`
    int size = 0;
  };

  [[nodiscard]] std::span<Word> vector_of(int edge) {
    return std::span(edge_vectors_).subspan(edge * circuits_.words(), circuits_.words());
  }

  static void add_vector(std::span<Word> sum, std::span<const Word> term) {
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] ^= term[i];
  }

  /// An edge of the forest and the chords that leave the subtree below it are a border.
  void add_edges() {
    edge_vectors_.resize(graph_.edges().size() * circuits_.words());
    for (std::size_t slot = 0; slot < space_.chords.size(); ++slot) {
      vector_of(space_.chords[slot])[slot / Circuits::kWordBits] = Word{1}
                                                                   << (slot % Circuits::kWordBits);
    }
    for (auto node = space_.order.rbegin(); node != space_.order.rend(); ++node) {
      const Incidence up = space_.parent[*node];
      if (up.other == kNoNode) continue;
      for (const Incidence to : graph_.at(*node)) {
        if (to.edge != up.edge) add_vector(vector_of(up.edge), vector_of(to.edge));
      }
      circuits_.add_row(up.edge, vector_of(up.edge));
    }
    for (const SupportEdge& edge : graph_.edges()) {
      items_.push_back({.weight = static_cast<float>(distance_to_integer(edge.x)),
                        .penalty = kPenaltyPerEdge,
                        .flip = static_cast<float>(std::abs(1 - 2 * edge.x)),
                        .odd = edge.x > 0.5});
    }
  }

  void begin_set() {
    growth_.clear();
    std::ranges::fill(vector_, 0);
    stored_ = 0;
  }

  void add_to_set(Node node) {
    growth_.add(node, [&](int edge) { add_vector(vector_, vector_of(edge)); });
  }

  /// Makes items of the set and of those that it grows into, for up to so many steps.
  void grow_set(int steps) {
    for (int step = 0; std::ssize(growth_.members()) <= graph_.size() / 2 + 1; ++step) {
      const Node next = growth_.heaviest_neighbour();
      if (next == kNoNode) return;
      const double slack = std::max(0.0, growth_.border() / 2 - 1);
      // Between arrivals and departures, a set that a whole edge leaves adds nothing to the next.
      const bool needless = inputs_.directed && growth_.attachment(next) > 1 - kZero;
      if (growth_.members().size() > 2 && slack < inputs_.parameters.cuts_zero_half_slack &&
          !needless) {
        if (!seen_sets_.insert(growth_.hash()).second) return;
        keep_set(slack);
      }
      if (step == steps || slack > kMostSlackInGrowth) return;
      add_to_set(next);
    }
  }

  /// The sets of one growth share their stretch of `set_nodes_`.
  void keep_set(double slack) {
    const std::span<const Node> members = growth_.members();
    const auto size = static_cast<int>(members.size());
    set_nodes_.insert(set_nodes_.end(), members.begin() + stored_, members.end());
    stored_ = size;
    circuits_.add_row(static_cast<int>(items_.size()), vector_);
    items_.push_back({.weight = static_cast<float>(slack),
                      .penalty = kPenaltyPerSet + kPenaltyPerNode * static_cast<float>(size),
                      .odd = size % 2 == 0,
                      .first = static_cast<int>(set_nodes_.size()) - size,
                      .size = size});
  }

  /// Large tight sets are hard to find by growth, but the LP has the ones that matter.
  void add_lp_sets() {
    std::unordered_set<std::uint64_t> seen;
    Ticks work = 0;
    const auto add = [&](const NodeSet& set) {
      work += 20;
      if (count(set) < 4 || !seen.insert(hash_of(set)).second) return;
      begin_set();
      tightener_.shrunk().for_each_group(set, [&](Node group) { add_to_set(group); });
      grow_set(kGrowthOfLpSets);
      work += 100;
    };
    for (const CutPtr& cut : inputs_.lp_cuts) {
      const Term& term = cut->terms().back();
      for (const NodeSet& set : term.sets.subspan(cut->is_subtour() ? 0 : 1)) add(set);
      for (std::size_t i = 1; i < cut->comb().size(); i += 2) {
        add(united(cut->comb()[i], cut->comb()[i + 1]));
      }
    }
    tightener_.budget().spend(work);
  }

  void examine(int row) {
    Found found;
    bool odd = false;
    float flip = 1;
    const bool light = circuits_.for_each_item(row, [&](int index) {
      const Item& item = items_[index];
      found.weight += item.weight;
      found.score += item.penalty;
      odd = odd != item.odd;
      found.flipped = item.flip < flip ? index : found.flipped;
      flip = std::min(flip, item.flip);
      return found.weight < kHeaviestCircuit;
    });
    found.weight += odd ? 0 : flip;
    if (!light || found.weight >= kHeaviestCircuit) return;
    if (odd) found.flipped = -1;
    found.score += found.weight;
    found.first = static_cast<int>(found_items_.size());
    std::uint64_t hash = 0;
    circuits_.for_each_item(row, [&](int index) {
      hash += mix(found_items_.emplace_back(index) + 1);
      return true;
    });
    found.size = static_cast<int>(found_items_.size()) - found.first;
    tightener_.budget().spend(100 + 8 * Ticks{found.size});
    if (seen_circuits_.insert(hash).second) {
      found_.push_back(found);
    } else {
      found_items_.resize(found.first);
    }
  }

  [[nodiscard]] std::span<const int> items_of(const Found& found) const {
    return std::span(found_items_).subspan(found.first, found.size);
  }

  /// Many circuits differ in only an item or two, and would give nearly the same row.
  bool is_fresh(const Found& found) {
    int used = 0;
    for (const int index : items_of(found)) used += items_[index].used ? 1 : 0;
    if (used > kMostSharedItems * found.size) return false;
    for (const int index : items_of(found)) items_[index].used = true;
    return true;
  }

  static constexpr std::uint8_t kInSet = 1;
  static constexpr std::uint8_t kInOddNumber = 2;
  static constexpr std::uint8_t kInHandle = 4;

  void take_set(std::span<const Node> groups, std::vector<NodeSet>& sets) {
    sets.push_back(tightener_.shrunk().expand(groups));
    for (const Node group : groups) flags_[group] ^= kInOddNumber;
    work_ += 150 + 30 * std::ssize(groups);
  }

  void flip_inner_edges(std::span<const Node> groups) {
    for (const Node group : groups) {
      flags_[group] |= kInSet;
      for (const Incidence to : graph_.at(group)) flipped_[to.edge] ^= flags_[to.other] & kInSet;
    }
    for (const Node group : groups) flags_[group] ^= kInSet;
  }

  /// The items' vectors add up to a border, and the handle is one side of it.
  void make_cut(const Found& found) {
    std::vector<NodeSet> sets(1);
    for (const int index : items_of(found)) {
      const Item& item = items_[index];
      if (item.size > 0) {
        const auto groups = std::span(set_nodes_).subspan(item.first, item.size);
        flip_inner_edges(groups);
        take_set(groups, sets);
        continue;
      }
      flipped_[index] ^= 1U;
      const SupportEdge& edge = graph_.edges()[index];
      if (item.odd != (index == found.flipped)) take_set(std::array{edge.a, edge.b}, sets);
    }
    std::vector<Node> handle;
    for (const Node node : space_.order) {
      // The edges inside a group must not be in F, so a group in an odd number of sets is one more.
      const std::span<const Interval> members = tightener_.shrunk().members(node);
      const bool several = members.size() > 1 || members[0].last - members[0].first > 1;
      if (several && (flags_[node] & kInOddNumber) != 0) take_set({&node, 1}, sets);
      const Incidence up = space_.parent[node];
      if (up.other == kNoNode || ((flags_[up.other] & kInHandle) != 0) == (flipped_[up.edge] != 0))
        continue;
      flags_[node] |= kInHandle;
      handle.push_back(node);
    }
    if (2 * std::ssize(handle) > graph_.size()) {
      handle.clear();
      for (Node node = 0; node < graph_.size(); ++node) {
        if ((flags_[node] & kInHandle) == 0) handle.push_back(node);
      }
    }
    sets[0] = tightener_.shrunk().expand(handle);
    std::ranges::fill(flags_, 0);
    std::ranges::fill(flipped_, 0);
    tightener_.budget().spend(std::exchange(work_, 0) + 8 * Ticks{graph_.size()} +
                              30 * std::ssize(handle));
    CutPtr cut = zero_half_cut(tightener_.shrunk().original_size(), std::move(sets));
    assert(is_violated(*cut, tightener_.shrunk().original()));
    tightener_.keep(std::move(cut), 1 - found.weight);
  }

  const RoundInputs& inputs_;
  CutTightener& tightener_;
  const Support& graph_;
  CycleSpace space_;
  Circuits circuits_;
  SetGrowth growth_;
  std::vector<Word> edge_vectors_;
  std::vector<Word> vector_;  // of the growing set
  int stored_ = 0;            // how many of its nodes are in `set_nodes_`
  std::vector<Item> items_;
  std::vector<Node> set_nodes_;
  std::unordered_set<std::uint64_t> seen_sets_;
  std::unordered_set<std::uint64_t> seen_circuits_;
  std::vector<Found> found_;
  std::vector<int> found_items_;
  std::vector<std::uint8_t> flipped_;
  std::vector<std::uint8_t> flags_;
  Ticks work_ = 0;
};

}  // namespace

const Rule kZeroHalfRule{"zero-half", derive_zero_half};

CutPtr zero_half_cut(Node size, std::vector<NodeSet> handle_and_sets) {
  const auto number = static_cast<int>(handle_and_sets.size()) - 1;
  return derive_zero_half(size, {&kZeroHalfRule, {number}, {}, std::move(handle_and_sets)});
}

bool separate_zero_half(Round& round) {
  CutTightener& tightener = round.tightener();
  CycleSpace space(tightener.graph());
  tightener.budget().spend(100 * std::ssize(tightener.graph().edges()));
  if (space.chords.size() > kMostIndependentCycles) return false;
  if (!space.chords.empty()) ZeroHalfSearch(round.inputs(), tightener, std::move(space)).run();
  return true;
}

}  // namespace icosian::cuts
