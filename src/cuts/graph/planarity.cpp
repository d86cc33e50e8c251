// The left-right planarity test (Brandes 2009). A depth-first search orients the edges. The graph
// is planar if its back edges can be put to the left and right of the tree so that no two cross,
// which a second search decides with a stack of conflicting pairs. A third turns those sides into
// an embedding.
#include "cuts/graph/planarity.hpp"

#include <algorithm>
#include <numeric>

namespace icosian::cuts {

/// A depth-first search of every component. It does not recurse, since a thread's stack can be too
/// small for that: 128 KiB under musl. `enter(node, i)` gives the node's i-th arc, or kNone to skip
/// it. `leave(arc)` follows once all below the arc is done, and ends the search by returning false.
template <class Degree, class Enter, class Leave>
bool Planarity::search(Degree degree, Enter enter, Leave leave) {
  tried_.assign(graph_.size(), 0);
  for (Node root = 0; root < graph_.size(); ++root) {
    if (parent_arc_[root] != kNone) continue;
    height_[root] = 0;
    for (Node node = root;;) {
      const bool done = tried_[node] == degree(node);
      if (done && node == root) break;
      const int arc = done ? parent_arc_[node] : enter(node, tried_[node]++);
      if (arc == kNone) continue;
      if (!done && is_tree_arc(arc)) {
        node = arcs_[arc].to;
      } else {
        node = arcs_[arc].from;
        if (!leave(arc)) return false;
      }
    }
  }
  return true;
}

/// As `search`, along the arcs in their sorted order, with `enter(arc)`.
template <class Enter, class Leave>
bool Planarity::search_oriented(Enter enter, Leave leave) {
  const auto enter_next = [&](Node node, int i) {
    const int arc = arcs_from(node)[i];
    enter(arc);
    return arc;
  };
  return search([&](Node node) { return std::ssize(arcs_from(node)); }, enter_next, leave);
}

bool Planarity::test(Node size, std::span<const Edge> edges) {
  graph_ = Adjacency(size, edges);
  arcs_.assign(edges.size(), {});
  height_.assign(size, kNone);
  parent_arc_.assign(size, kNone);
  orient();
  first_out_.assign(size + 2, 0);
  for (const Arc& arc : arcs_) ++first_out_[arc.from + 2];
  std::partial_sum(first_out_.begin(), first_out_.end(), first_out_.begin());
  out_.resize(arcs_.size());
  for (int arc = 0; arc < std::ssize(arcs_); ++arc) out_[first_out_[arcs_[arc].from + 1]++] = arc;
  sort_arcs();
  stack_.clear();
  return check();
}

void Planarity::orient() {
  const auto enter = [&](Node node, int i) {
    const Incidence incidence = graph_.at(node)[i];
    Arc& arc = arcs_[incidence.edge];
    if (arc.from != kNoNode) return kNone;
    arc = {node, incidence.other, height_[node], height_[node]};
    if (height_[arc.to] == kNone) {
      parent_arc_[arc.to] = incidence.edge;
      height_[arc.to] = height_[node] + 1;
    } else {
      arc.lowpoint = height_[arc.to];
    }
    return incidence.edge;
  };
  const auto leave = [&](int arc) {
    pass_lowpoints_up(arc);
    return true;
  };
  search([&](Node node) { return std::ssize(graph_.at(node)); }, enter, leave);
}

void Planarity::pass_lowpoints_up(int arc) {
  Arc& own = arcs_[arc];
  own.nesting = 2 * own.lowpoint + (own.second_lowpoint < height_[own.from] ? 1 : 0);
  if (parent_arc_[own.from] == kNone) return;
  Arc& parent = arcs_[parent_arc_[own.from]];
  if (own.lowpoint < parent.lowpoint) {
    parent.second_lowpoint = std::min(parent.lowpoint, own.second_lowpoint);
    parent.lowpoint = own.lowpoint;
  } else {
    const int next = own.lowpoint > parent.lowpoint ? own.lowpoint : own.second_lowpoint;
    parent.second_lowpoint = std::min(parent.second_lowpoint, next);
  }
}

std::span<int> Planarity::arcs_from(Node node) {
  return {out_.data() + first_out_[node], out_.data() + first_out_[node + 1]};
}

void Planarity::sort_arcs() {
  for (Node node = 0; node < graph_.size(); ++node) {
    const std::span<int> arcs = arcs_from(node);
    for (std::size_t i = 1; i < arcs.size(); ++i) {
      for (std::size_t j = i; j > 0 && arcs_[arcs[j]].nesting < arcs_[arcs[j - 1]].nesting; --j) {
        std::swap(arcs[j], arcs[j - 1]);
      }
    }
  }
}

bool Planarity::check() {
  const auto enter = [&](int arc) {
    arcs_[arc].stack_bottom = static_cast<int>(stack_.size());
    if (is_tree_arc(arc)) return;
    arcs_[arc].lowpoint_arc = arc;
    stack_.push_back({{}, {arc, arc}});
  };
  const auto leave = [&](int arc) {
    if (is_tree_arc(arc)) remove_return_arcs(arc);
    const Node node = arcs_[arc].from;
    if (arcs_[arc].lowpoint >= height_[node]) return true;
    const int parent = parent_arc_[node];
    if (arc != arcs_from(node).front())
      return add_constraints(arc, parent, arcs_[arc].stack_bottom);
    arcs_[parent].lowpoint_arc = arcs_[arc].lowpoint_arc;
    return true;
  };
  return search_oriented(enter, leave);
}

bool Planarity::conflicts(Run run, int arc) const {
  return !run.empty() && arcs_[run.high].lowpoint > arcs_[arc].lowpoint;
}

void Planarity::append(Run& run, Run lower) {
  if (lower.empty()) return;
  (run.empty() ? run.high : arcs_[run.low].reference) = lower.high;
  run.low = lower.low;
}

bool Planarity::add_constraints(int arc, int parent, std::size_t bottom) {
  ConflictPair merged;
  for (; stack_.size() > bottom; stack_.pop_back()) {
    ConflictPair& own = stack_.back();
    if (!own.left.empty()) std::swap(own.left, own.right);
    if (!own.left.empty()) return false;
    if (arcs_[own.right.low].lowpoint > arcs_[parent].lowpoint) {
      append(merged.right, own.right);
    } else {
      arcs_[own.right.low].reference = arcs_[parent].lowpoint_arc;
    }
  }
  for (; !stack_.empty(); stack_.pop_back()) {
    ConflictPair& earlier = stack_.back();
    if (conflicts(earlier.right, arc)) std::swap(earlier.left, earlier.right);
    if (conflicts(earlier.right, arc)) return false;
    if (!conflicts(earlier.left, arc)) break;
    append(merged.right, earlier.right);
    append(merged.left, earlier.left);
  }
  if (!merged.left.empty() || !merged.right.empty()) stack_.push_back(merged);
  return true;
}

int Planarity::lowest(const ConflictPair& pair) const {
  if (pair.left.empty()) return arcs_[pair.right.low].lowpoint;
  if (pair.right.empty()) return arcs_[pair.left.low].lowpoint;
  return std::min(arcs_[pair.left.low].lowpoint, arcs_[pair.right.low].lowpoint);
}

void Planarity::trim(Run& run, Run opposite, Node node) {
  while (run.high != kNone && arcs_[run.high].to == node) run.high = arcs_[run.high].reference;
  if (run.high != kNone || run.low == kNone) return;
  arcs_[run.low].reference = opposite.low;
  arcs_[run.low].side = -1;
  run.low = kNone;
}

void Planarity::remove_return_arcs(int arc) {
  const Node node = arcs_[arc].from;
  for (; !stack_.empty() && lowest(stack_.back()) == height_[node]; stack_.pop_back()) {
    if (stack_.back().left.low != kNone) arcs_[stack_.back().left.low].side = -1;
  }
  if (stack_.empty()) return;
  ConflictPair& top = stack_.back();
  trim(top.left, top.right, node);
  trim(top.right, top.left, node);
  if (arcs_[arc].lowpoint >= height_[node]) return;
  const int left = top.left.high;
  const int right = top.right.high;
  const bool left_is_higher =
      left != kNone && (right == kNone || arcs_[left].lowpoint > arcs_[right].lowpoint);
  arcs_[arc].reference = left_is_higher ? left : right;
}

int Planarity::resolve_side(int arc) {
  for (int link = arc; arcs_[link].reference != kNone; link = arcs_[link].reference)
    chain_.push_back(link);
  for (; !chain_.empty(); chain_.pop_back()) {
    Arc& link = arcs_[chain_.back()];
    link.side *= arcs_[link.reference].side;
    link.reference = kNone;
  }
  return arcs_[arc].side;
}

void Planarity::insert_after(int half, int place) {
  next_[half] = next_[place];
  previous_[half] = place;
  previous_[next_[place]] = half;
  next_[place] = half;
}

void Planarity::embed() {
  const auto enter = [&](int arc) {
    const Node head = arcs_[arc].to;
    const int half = 2 * arc + 1;
    if (is_tree_arc(arc)) {
      if (!arcs_from(head).empty()) insert_after(half, previous_[2UL * arcs_from(head).front()]);
      left_of_[arcs_[arc].from] = right_of_[arcs_[arc].from] = 2 * arc;
    } else if (arcs_[arc].side == 1) {
      insert_after(half, right_of_[head]);
    } else {
      insert_after(half, previous_[left_of_[head]]);
      left_of_[head] = half;
    }
  };
  search_oriented(enter, [](int) { return true; });
}

std::vector<int> Planarity::faces() {
  for (int arc = 0; arc < std::ssize(arcs_); ++arc) arcs_[arc].nesting *= resolve_side(arc);
  sort_arcs();
  next_.resize(2 * arcs_.size());
  std::iota(next_.begin(), next_.end(), 0);
  previous_ = next_;
  left_of_.resize(graph_.size());
  right_of_.resize(graph_.size());
  for (Node node = 0; node < graph_.size(); ++node) {
    const std::span<int> arcs = arcs_from(node);
    for (std::size_t i = 1; i < arcs.size(); ++i) insert_after(2 * arcs[i], 2 * arcs[i - 1]);
  }
  embed();
  std::vector<int> face(next_.size(), kNone);
  int count = 0;
  for (int start = 0; start < std::ssize(face); ++start) {
    if (face[start] != kNone) continue;
    for (int half = start; face[half] == kNone; half = next_[half ^ 1]) face[half] = count;
    ++count;
  }
  return face;
}

}  // namespace icosian::cuts
