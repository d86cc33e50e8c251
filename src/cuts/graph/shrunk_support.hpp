// Safe shrinking (Padberg and Rinaldi 1990): the support, with the edges contracted that no
// violated cut needs. Those are the edges uv of value 1 for which some third node is joined to the
// pair with weight 1. A path of whole edges becomes one edge. Each group of merged nodes has degree
// 2 like a node, so a cut of the small graph is a cut of the large one.
#pragma once

#include <vector>

#include "cuts/graph/support.hpp"
#include "cuts/node_set.hpp"

namespace icosian::cuts {

class ShrunkSupport {
 public:
  /// Keeps a reference to the support.
  explicit ShrunkSupport(const Support& support);

  [[nodiscard]] const Support& graph() const { return graph_; }
  [[nodiscard]] const Support& original() const { return original_; }
  [[nodiscard]] Node original_size() const { return static_cast<Node>(groups_before_.size()) - 1; }

  /// The original nodes of a group.
  [[nodiscard]] std::span<const Interval> members(Node group) const {
    return {pieces_.data() + first_piece_[group], pieces_.data() + first_piece_[group + 1]};
  }

  /// The original nodes of several groups.
  [[nodiscard]] NodeSet expand(std::span<const Node> groups) const;

  /// The groups whose representative is among these original nodes. Groups are numbered in the
  /// order of their representatives, so they form an interval too.
  [[nodiscard]] Interval project(Interval nodes) const {
    return {groups_before_[nodes.first], groups_before_[nodes.last]};
  }

  /// Visits the groups whose representative is in the set, in increasing order.
  template <class Visit>
  void for_each_group(const NodeSet& set, Visit visit) const {
    for (const Interval nodes : set) {
      const Interval groups = project(nodes);
      for (Node group = groups.first; group < groups.last; ++group) visit(group);
    }
  }

 private:
  const Support& original_;
  Support graph_;
  std::vector<Node> groups_before_;
  std::vector<int> first_piece_;
  std::vector<Interval> pieces_;
};

}  // namespace icosian::cuts
