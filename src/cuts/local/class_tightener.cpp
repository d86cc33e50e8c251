#include "cuts/local/class_tightener.hpp"

#include <algorithm>
#include <utility>

#include "cuts/local/partition.hpp"
#include "cuts/local/walk_rule.hpp"

namespace icosian::cuts {

ClassTightener::ClassTightener(CutTightener& tightener)
    : tightener_(tightener), class_of_(tightener.graph().size()) {}

/// False if a class has no node of the shrunk support.
bool ClassTightener::load(const Term& term) {
  for (const Node node : members_) class_of_[node] = 0;
  members_.clear();
  table_ = term.table;
  sizes_.assign(1, 0);
  for (const NodeSet& set : term.sets) {
    const std::size_t before = members_.size();
    tightener_.shrunk().for_each_group(set, [&](Node group) {
      class_of_[members_.emplace_back(group)] = static_cast<int>(sizes_.size());
    });
    sizes_.push_back(static_cast<Node>(members_.size() - before));
  }
  sizes_[0] = tightener_.graph().size() - static_cast<Node>(members_.size());
  return std::ranges::count(sizes_, 0) == 0;
}

/// Also queues the ends of the edges between classes.
double ClassTightener::left_side() {
  const Support& graph = tightener_.graph();
  double sum = 0;
  queue_.clear();
  for (const Node node : members_) {
    const int own = class_of_[node];
    for (const Incidence to : graph.at(node)) {
      const int other = class_of_[to.other];
      if (other >= own) continue;
      sum += graph.x(to) * table_[own * sizes_.size() + other];
      queue_.insert(queue_.end(), {node, to.other});
    }
  }
  tightener_.budget().spend(100 + 16 * std::ssize(members_) + 5 * std::ssize(queue_));
  return sum;
}

double ClassTightener::left_side_at(Node node, int label) const {
  const int* distances = &table_[label * sizes_.size()];
  double sum = 0;
  for (const Incidence to : tightener_.graph().at(node))
    sum += tightener_.graph().x(to) * distances[class_of_[to.other]];
  return sum;
}

/// Returns what the left side falls by.
double ClassTightener::descend() {
  const Support& graph = tightener_.graph();
  double fall = 0;
  Ticks steps = 0;
  for (; !queue_.empty(); ++steps) {
    const Node node = queue_.back();
    queue_.pop_back();
    const int own = class_of_[node];
    if (sizes_[own] == 1) continue;
    const double before = left_side_at(node, own);
    double least = before;
    int best = own;
    for (const Incidence to : graph.at(node)) {
      const int label = class_of_[to.other];
      if (label == own) continue;
      const double after = left_side_at(node, label);
      if (after < least - kZero) std::tie(least, best) = std::pair(after, label);
    }
    if (best == own) continue;
    fall += before - least;
    --sizes_[own];
    ++sizes_[class_of_[node] = best];
    if (own == 0) members_.push_back(node);
    for (const Incidence to : graph.at(node)) queue_.push_back(to.other);
  }
  tightener_.budget().spend(30 * steps);
  return fall;
}

bool ClassTightener::retighten(const Cut& cut, double reach) {
  if (!load(cut.terms()[0])) return false;
  const double unit = unit_of_walk_cut(cut);
  double violation = (cut.right_side() - left_side()) / unit;
  if (-violation >= reach) return false;
  violation += descend() / unit;
  if (violation < tightener_.least_violation()) return false;

  std::ranges::sort(members_);
  members_.erase(std::unique(members_.begin(), members_.end()), members_.end());
  std::vector<NodeSet> classes = expand_classes(tightener_.shrunk(), sizes_.size(), members_,
                                                [&](Node node) { return class_of_[node]; });
  tightener_.budget().spend(400 * std::ssize(classes) + 60 * std::ssize(members_));
  tightener_.keep(with_classes(cut, tightener_.shrunk().original_size(), std::move(classes)),
                  violation);
  return true;
}

}  // namespace icosian::cuts
