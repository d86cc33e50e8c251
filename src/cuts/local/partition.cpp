#include "cuts/local/partition.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace icosian::cuts {

Partition::Partition(const ShrunkSupport& shrunk)
    : shrunk_(shrunk),
      class_of_(shrunk.graph().size()),
      sizes_{shrunk.graph().size()},
      of_pair_(std::size_t{kMostClasses} * kMostClasses) {}

void Partition::clear() {
  for (const Node node : members_) class_of_[node] = 0;
  members_.clear();
  sizes_.assign(1, shrunk_.graph().size());
}

bool Partition::refine(std::span<const ClassMember> other, int most) {
  pairs_.clear();
  for (const auto [node, label] : other) {
    const int pair = class_of_[node] * kMostClasses + label;
    if (of_pair_[pair]++ == 0) pairs_.push_back(pair);
  }
  // Each pair's count turns into its class. The last part of an old class keeps that class.
  std::array<Node, kMostClasses> sizes{};
  std::ranges::copy(sizes_, sizes.begin());
  int count = classes();
  bool fits = true;
  for (const int pair : pairs_) {
    const int old = pair / kMostClasses;
    const Node size = std::exchange(of_pair_[pair], old);
    if (size == sizes[old]) continue;
    fits = count < most;
    if (!fits) break;
    sizes[old] -= size;
    sizes[count] = size;
    of_pair_[pair] = count++;
  }
  const bool split = fits && count > classes();
  if (split) {
    sizes_.assign(sizes.begin(), sizes.begin() + count);
    for (const auto [node, label] : other) {
      const int now = of_pair_[class_of_[node] * kMostClasses + label];
      if (std::exchange(class_of_[node], now) == 0 && now != 0) members_.push_back(node);
    }
  }
  for (const int pair : pairs_) of_pair_[pair] = 0;
  return split;
}

bool Partition::refine(const Cut& cut, int most) {
  for (const Term& term : cut.terms()) {
    for (const NodeSet& set : term.sets) {
      set_.clear();
      shrunk_.for_each_group(set, [&](Node group) { set_.push_back({group, 1}); });
      refine(set_, kMostClasses);
      if (classes() > most) return false;
    }
  }
  return true;
}

std::vector<SupportEdge> Partition::quotient() {
  const Support& graph = shrunk_.graph();
  std::vector<SupportEdge> edges;
  for (const Node node : members_) {
    const int own = class_of_[node];
    for (const Incidence to : graph.at(node)) {
      const int other = class_of_[to.other];
      if (other >= own) continue;
      int& number = of_pair_[own * kMostClasses + other];
      if (number == 0) {
        edges.push_back({own, other, 0});
        number = static_cast<int>(edges.size());
      }
      edges[number - 1].x += graph.x(to);
    }
  }
  for (const SupportEdge& edge : edges) of_pair_[edge.a * kMostClasses + edge.b] = 0;
  return edges;
}

}  // namespace icosian::cuts
