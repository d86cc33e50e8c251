#include "cuts/graph/plane_graph.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/disjoint_sets.hpp"
#include "cuts/graph/planarity.hpp"

namespace icosian::cuts {
namespace {

/// Each test takes the whole graph, and a larger one needs too many of them.
constexpr Node kMostPlanarNodes = 10'000;

/// Grows a planar subgraph, trying many edges at once and halving a batch that fails.
class PlanarSubgraph {
 public:
  PlanarSubgraph(Node size, Budget& budget) : size_(size), budget_(budget) {}

  void keep(const SupportEdge& edge) {
    edges.push_back({edge.a, edge.b});
    values.push_back(edge.x);
  }

  /// Says whether the whole batch fitted.
  bool add(std::span<const SupportEdge> batch, std::size_t most_dropped, bool known_to_fail) {
    if (dropped.size() > most_dropped || !budget_.spend(100)) return false;
    if (!known_to_fail) {
      for (const SupportEdge& edge : batch) keep(edge);
      budget_.spend(70 * std::ssize(edges));
      if (planarity.test(size_, edges)) return true;
      edges.resize(edges.size() - batch.size());
      values.resize(edges.size());
    }
    if (batch.size() == 1) {
      dropped.push_back(batch.front());
    } else {
      const bool first_fits = add(batch.first(batch.size() / 2), most_dropped, false);
      add(batch.subspan(batch.size() / 2), most_dropped, first_fits);
    }
    return false;
  }

  Planarity planarity;
  std::vector<Edge> edges;
  std::vector<double> values;
  std::vector<SupportEdge> dropped;

 private:
  Node size_;
  Budget& budget_;
};

void reroute(const Adjacency& graph, std::span<const SupportEdge> dropped,
             std::vector<double>& values) {
  std::vector<Incidence> from(graph.size());
  std::vector<Node> queue;
  for (const SupportEdge& lost : dropped) {
    queue.assign(1, lost.a);
    from[lost.a].other = lost.a;
    for (std::size_t next = 0; from[lost.b].other == kNoNode; ++next) {
      for (const Incidence to : graph.at(queue[next])) {
        if (from[to.other].other != kNoNode) continue;
        from[to.other] = {queue[next], to.edge};
        queue.push_back(to.other);
      }
    }
    for (Node node = lost.b; node != lost.a; node = from[node].other) {
      values[from[node].edge] += lost.x;
    }
    for (const Node node : queue) from[node] = {};
  }
}

void build_dual(PlaneGraph& plane, std::span<const double> values) {
  const int faces = std::ranges::max(plane.face) + 1;
  for (int id = 0; id < std::ssize(plane.face); ++id) {
    if (plane.face[id] == plane.face[id ^ 1]) continue;
    const int weight = static_cast<int>(std::lround(std::min(values[id / 2], 4.0) * kUnitWeight));
    plane.arcs.push_back({plane.face[id ^ 1], id, weight});
  }
  std::ranges::sort(plane.arcs, {}, [&](const PlaneGraph::DualArc& arc) {
    return std::tuple(plane.face[arc.id], arc.weight, arc.id);
  });
  plane.first_arc.assign(faces + 1, 0);
  for (const auto& arc : plane.arcs) ++plane.first_arc[plane.face[arc.id] + 1];
  std::partial_sum(plane.first_arc.begin(), plane.first_arc.end(), plane.first_arc.begin());
}

}  // namespace

std::optional<PlaneGraph> planarize(const Support& support, double most_loss, Random& random,
                                    Budget& budget) {
  if (support.size() > kMostPlanarNodes || support.edges().empty()) return std::nullopt;
  // Noise makes different edges give way in different rounds.
  std::vector<std::pair<double, int>> order;
  for (const SupportEdge& edge : support.edges()) {
    order.emplace_back(-edge.x * (1 + random.real()), order.size());
  }
  std::ranges::sort(order);

  PlanarSubgraph subgraph(support.size(), budget);
  DisjointSets forest(support.size());
  std::vector<SupportEdge> rest;
  for (const auto& entry : order) {
    const SupportEdge& edge = support.edges()[entry.second];
    if (forest.unite(edge.a, edge.b)) {
      subgraph.keep(edge);
    } else {
      rest.push_back(edge);
    }
  }
  if (forest.sets() > 1) return std::nullopt;
  const auto most_dropped =
      3 + static_cast<std::size_t>(most_loss * static_cast<double>(order.size()));
  if (!subgraph.add(rest, most_dropped, false)) {
    if (subgraph.dropped.size() > most_dropped || budget.exhausted()) return std::nullopt;
    subgraph.planarity.test(support.size(), subgraph.edges);
  }

  PlaneGraph plane;
  plane.face = subgraph.planarity.faces();
  plane.edges = std::move(subgraph.edges);
  plane.adjacency = Adjacency(support.size(), plane.edges);
  reroute(plane.adjacency, subgraph.dropped, subgraph.values);
  build_dual(plane, subgraph.values);
  budget.spend(400 * std::ssize(plane.edges));
  return plane;
}

}  // namespace icosian::cuts
