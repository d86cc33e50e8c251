#pragma once

#include <span>
#include <vector>

#include "cuts/graph/adjacency.hpp"

namespace icosian::cuts {

/// The left-right planarity test (de Fraysseix and Rosenstiehl, as told by Brandes 2009), for
/// simple graphs. Finding a planar subgraph takes hundreds of tests, so the buffers are kept.
class Planarity {
 public:
  bool test(Node size, std::span<const Edge> edges);

  /// After a test that passed: the faces on the two sides of edge e, at 2e and 2e + 1, numbered
  /// from 0 without gaps.
  std::vector<int> faces();

 private:
  static constexpr int kNone = -1;

  /// An edge, directed by the depth-first search.
  struct Arc {
    Node from = kNoNode;
    Node to = kNoNode;
    int lowpoint = 0;
    int second_lowpoint = 0;
    int nesting = 0;
    int lowpoint_arc = kNone;
    int reference = kNone;  // the arc that `side` is relative to
    int side = 1;
    int stack_bottom = 0;  // the conflict pairs that were there before this arc
  };

  /// Return arcs that lie on one side, chained from `high` to `low` by their references.
  struct Run {
    int low = kNone;
    int high = kNone;
    [[nodiscard]] bool empty() const { return low == kNone && high == kNone; }
  };
  struct ConflictPair {
    Run left;
    Run right;
  };

  template <class Degree, class Enter, class Leave>
  bool search(Degree degree, Enter enter, Leave leave);
  template <class Enter, class Leave>
  bool search_oriented(Enter enter, Leave leave);
  [[nodiscard]] bool is_tree_arc(int arc) const { return parent_arc_[arcs_[arc].to] == arc; }

  void orient();
  void pass_lowpoints_up(int arc);
  void sort_arcs();
  [[nodiscard]] std::span<int> arcs_from(Node node);
  bool check();
  bool add_constraints(int arc, int parent, std::size_t bottom);
  void append(Run& run, Run lower);
  void trim(Run& run, Run opposite, Node node);
  void remove_return_arcs(int arc);
  [[nodiscard]] bool conflicts(Run run, int arc) const;
  [[nodiscard]] int lowest(const ConflictPair& pair) const;
  int resolve_side(int arc);
  void embed();
  void insert_after(int half, int place);

  Adjacency graph_;
  std::vector<Arc> arcs_;
  std::vector<int> height_;
  std::vector<int> parent_arc_;
  std::vector<int> tried_;  // for each node, the edges that the current search has tried
  std::vector<int> chain_;
  std::vector<int> first_out_;
  std::vector<int> out_;
  std::vector<ConflictPair> stack_;
  std::vector<int> next_;  // half-edges around each node: 2e at the arc's tail, 2e + 1 at its head
  std::vector<int> previous_;
  std::vector<int> left_of_;
  std::vector<int> right_of_;
};

}  // namespace icosian::cuts
