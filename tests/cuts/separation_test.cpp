#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <numeric>
#include <set>

#include "cuts/graph/planarity.hpp"
#include "cuts/rules.hpp"
#include "cuts/separators/blossoms.hpp"
#include "cuts/separators/domino_parity.hpp"
#include "cuts/separators/dominoes.hpp"
#include "cuts/separators/subtours.hpp"
#include "runtime/parallel.hpp"
#include "support/supports.hpp"

namespace icosian::cuts {
namespace {

using testing::left_side;
using testing::prism;
using testing::support_of;

/// The mean of a few random sets of cycles through all nodes.
Support mean_of_cycle_covers(Node size, Random& random) {
  constexpr int kCovers = 3;
  std::map<Edge, double> values;
  Order order(size);
  std::iota(order.begin(), order.end(), 0);
  for (int cover = 0; cover < kCovers; ++cover) {
    std::swap(order[random.below(size)], order[random.below(size)]);
    const Node split = 3 + static_cast<Node>(random.below(size - 5));
    for (Node i = 0; i < size; ++i) {
      const Node next = i + 1 == split ? 0 : i + 1 == size ? split : i + 1;
      values[sorted({order[i], order[next]})] += 1.0 / kCovers;
    }
  }
  std::vector<SupportEdge> edges;
  for (const auto& [edge, x] : values) edges.push_back({edge.a, edge.b, x});
  return {size, edges};
}

double border(const Support& support, unsigned set) {
  double sum = 0;
  for (const SupportEdge& edge : support.edges()) {
    sum += (set >> edge.a ^ set >> edge.b) % 2 * edge.x;
  }
  return sum;
}

TEST(Subtours, AgreeWithTryingEverySet) {
  Random random(1);
  Budget budget;
  std::set<bool> verdicts;
  for (int trial = 0; trial < 300; ++trial) {
    const Node size = 7 + trial % 5;
    const Support support = mean_of_cycle_covers(size, random);
    double lightest = 2;
    for (unsigned set = 1; set < 1U << (size - 1); ++set) {
      lightest = std::min(lightest, border(support, set));
    }
    const auto found = violated_subtours(support, budget);
    EXPECT_EQ(found.empty(), lightest > 1.99) << trial;
    verdicts.insert(found.empty());
    for (const auto& nodes : found) {
      EXPECT_LT(left_side(*subtour_cut(size, set_of(nodes)), support), 2);
    }
  }
  EXPECT_EQ(verdicts.size(), 2);
}

PlaneDominoes dominoes_of(const PlaneGraph& plane, int threads) {
  DominoFinder finder(plane, kUnitWeight);
  Budget budget;
  run_in_parallel(threads, budget, [&](int, Budget& own) { finder.search(own); });
  return finder.take();
}

TEST(Dominoes, ThreadsFindAllThatOneFinds) {
  Random random(3);
  Budget budget;
  const PlaneGraph plane = planarize(prism(301), 0, random, budget).value();
  const auto found_by = [&](int threads) {
    const PlaneDominoes dominoes = dominoes_of(plane, threads);
    std::multiset<std::vector<int>> found;
    for (const PlaneDomino& one : dominoes.all) {
      std::vector<int> key{one.from, one.to, one.slack};
      key.insert(key.end(), dominoes.edges.begin() + one.first, dominoes.edges.begin() + one.last);
      found.insert(key);
    }
    return found;
  };
  const auto alone = found_by(1);
  EXPECT_GT(alone.size(), 100);
  EXPECT_TRUE(std::ranges::includes(found_by(3), alone));
}

std::vector<ViolatedCut> cuts_from(bool (*separate)(Round&), const Support& support) {
  const ShrunkSupport shrunk(support);
  Budget budget;
  Pool pool;
  Random random(1);
  const RoundInputs inputs{default_parameters(), {}, pool, random, budget};
  Round round(inputs, shrunk, false);
  separate(round);
  return round.take();
}

TEST(Combs, HaveAnyNumberOfTeeth) {
  constexpr Node kSide = 131;
  const Support support = prism(kSide, 1);
  const std::vector<ViolatedCut> found = cuts_from(separate_fast_blossoms, support);
  ASSERT_FALSE(found.empty());
  EXPECT_EQ(found[0].cut->right_side(), 3 * kSide + 1);
  EXPECT_NEAR(found[0].violation, 1, 1e-9);
}

TEST(Coefficients, OfManyOverlappingDominoesFollowTheDefinition) {
  constexpr Node kSize = 12;
  Random random(4);
  std::vector<Edge> edges;
  for (Node a = 0; a < kSize; ++a) {
    for (Node b = 0; b < a; ++b) edges.push_back({a, b});
  }
  Order nodes(kSize);
  std::iota(nodes.begin(), nodes.end(), 0);
  for (const int dominoes : {1, 63, 65, 127, 201}) {
    std::vector<NodeSet> sets{set_of(std::span(nodes).first(5))};
    for (int i = 0; i < dominoes; ++i) {
      random.shuffle(nodes);
      sets.push_back(set_of(std::span(nodes).first(2)));
      sets.push_back(set_of(std::span(nodes).subspan(2, 3)));
    }
    std::vector<int> computed(edges.size());
    CoefficientEvaluator(kSize).for_each_coefficient(
        *domino_parity_cut(kSize, sets), {kSize, edges},
        [&](int edge, int part) { computed[edge] += part; });
    for (std::size_t edge = 0; edge < edges.size(); ++edge) {
      const auto holds = [&](int set, Node node) {
        return !disjoint(sets[set], {{node, node + 1}});
      };
      const Node u = edges[edge].a;
      const Node v = edges[edge].b;
      int leaving = 0;
      int across = 0;
      for (int a = 1; a < std::ssize(sets); a += 2) {
        leaving += (holds(a, u) || holds(a + 1, u)) != (holds(a, v) || holds(a + 1, v)) ? 1 : 0;
        across += (holds(a, u) && holds(a + 1, v)) || (holds(a, v) && holds(a + 1, u)) ? 1 : 0;
      }
      const int handle = holds(0, u) != holds(0, v) ? 1 : 0;
      ASSERT_EQ(computed[edge], leaving + across + (across + handle) % 2) << dominoes;
    }
  }
}

TEST(Combs, EachRoutineCutsOffAPrismAndKeepsEveryTour) {
  Random random(2);
  for (const auto routine :
       {separate_fast_blossoms, separate_exact_blossoms, separate_domino_parity}) {
    for (const Node side : {3, 5}) {
      const Support support = prism(side);
      const std::vector<ViolatedCut> found = cuts_from(routine, support);
      ASSERT_FALSE(found.empty());
      const Cut& cut = *found.front().cut;
      EXPECT_NEAR(left_side(cut, support), cut.right_side() - 1 + 0.1 * side, 1e-9);
      Order order(support.size());
      std::iota(order.begin(), order.end(), 0);
      for (int trial = 0; trial < 2000; ++trial) {
        random.shuffle(order);
        ASSERT_GE(left_side(cut, support_of(order)), cut.right_side());
      }
    }
  }
}

TEST(Cut, LayersHoldForEveryTourAndAreTightForSome) {
  // Three teeth of three nodes, parted after their first and after their second node.
  const auto layer = [](Node inside) {
    std::vector<NodeSet> sets(1);
    for (const Node first : {0, 3, 6}) {
      sets[0].push_back({first, first + inside});
      sets.push_back({{first, first + inside}});
      sets.push_back({{first + inside, first + 3}});
    }
    return domino_parity_cut(9, sets);
  };
  const CutPtr layers = layered_cut(9, {layer(1), layer(2)});
  const Cut& path = *layers;
  EXPECT_EQ(path.right_side(), 14);
  double least = kUnlimited;
  Order order(9);
  std::iota(order.begin(), order.end(), 0);
  do {
    if (order[1] < order.back()) least = std::min(least, left_side(path, support_of(order)));
  } while (std::next_permutation(order.begin() + 1, order.end()));
  EXPECT_EQ(least, 14);
  EXPECT_THROW(layered_cut(9, {layer(2), layer(1)}), std::logic_error);
}

NodeSet either_but_not_both(const NodeSet& left, const NodeSet& right) {
  std::set<Node> nodes;
  for (const NodeSet& set : {left, right}) {
    for_each_node(set, [&](Node node) {
      if (nodes.erase(node) == 0) nodes.insert(node);
    });
  }
  return set_of(Order(nodes.begin(), nodes.end()));
}

// Each domino of the second cut keeps a region of one of the first, and splits the rest anew.
TEST(Cut, GluedCutsHoldForEveryTour) {
  constexpr Node kSize = 7;
  Random random(5);
  int tight = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const auto random_set = [&](Order nodes) {
      random.shuffle(nodes);
      return set_of(std::span(nodes).first(1 + random.below(nodes.size() - 1)));
    };
    Order nodes(kSize);
    std::iota(nodes.begin(), nodes.end(), 0);
    std::array<std::vector<NodeSet>, 2> sets{{{NodeSet{}}, {NodeSet{}}}};
    for (int domino = 0; domino < (trial % 2 == 0 ? 1 : 3); ++domino) {
      random.shuffle(nodes);
      const Order tooth(nodes.begin(), nodes.begin() + 3 + random.below(3));
      const NodeSet rest = complement(set_of(tooth), kSize);
      for (std::vector<NodeSet>& cut : sets) {
        const NodeSet half = random_set(tooth);
        cut[0] = either_but_not_both(cut[0], half);
        cut.push_back(half);
        cut.push_back(random.below(2) == 0 ? rest : complement(united(half, rest), kSize));
      }
    }
    const CutPtr glued =
        glued_cut(kSize, domino_parity_cut(kSize, sets[0]), domino_parity_cut(kSize, sets[1]));
    const int least = testing::least_left_side(*glued, kSize);
    EXPECT_GE(least, glued->right_side()) << trial;
    tight += glued->terms().size() > 2 && least == glued->right_side() ? 1 : 0;
  }
  EXPECT_GT(tight, 20);
  EXPECT_THROW(glued_cut(6, subtour_cut(6, {{0, 2}}), subtour_cut(6, {{0, 3}})), std::logic_error);
}

TEST(Cut, RefusesWhatIsInNoValidFamily) {
  const auto nodes = [](Node first, Node last) { return NodeSet{{first, last}}; };
  const NodeSet handle = nodes(0, 3);
  EXPECT_THROW(subtour_cut(6, nodes(0, 6)), std::logic_error);
  EXPECT_THROW(domino_parity_cut(6, {handle, nodes(0, 1), nodes(3, 4), nodes(1, 2), nodes(4, 5)}),
               std::logic_error);
  EXPECT_THROW(domino_parity_cut(6, {handle, nodes(0, 2), nodes(1, 3)}), std::logic_error);
  EXPECT_THROW(domino_parity_cut(6, {handle, nodes(0, 2), nodes(2, 6)}), std::logic_error);
}

TEST(Planarity, TakesALadderTooLongForRecursion) {
  const Node size = 200'000;
  std::vector<Edge> edges;
  for (Node node = 0; node < size; ++node) {
    if (node % 2 == 0) edges.push_back({node, node + 1});
    if (node + 2 < size) edges.push_back({node, node + 2});
  }
  Planarity planarity;
  ASSERT_TRUE(planarity.test(size, edges));
  EXPECT_EQ(std::ranges::max(planarity.faces()) + 1, size / 2);
}

TEST(Planarity, GrowsAMaximalPlanarGraphWithEulersFaces) {
  Random random(3);
  Planarity planarity;
  for (Node size = 5; size < 25; ++size) {
    std::vector<Edge> all;
    for (Node a = 0; a < size; ++a) {
      for (Node b = 0; b < a; ++b) all.push_back({a, b});
    }
    random.shuffle(all);
    std::vector<Edge> kept;
    for (const Edge edge : all) {
      kept.push_back(edge);
      if (!planarity.test(size, kept)) kept.pop_back();
    }
    ASSERT_EQ(kept.size(), 3 * size - 6);
    ASSERT_TRUE(planarity.test(size, kept));
    EXPECT_EQ(std::ranges::max(planarity.faces()) + 1, 2 * size - 4);
  }
}

}  // namespace
}  // namespace icosian::cuts
