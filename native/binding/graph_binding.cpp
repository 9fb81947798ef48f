// Path queries take microseconds, less than making a JavaScript array would. So they write into an Int32Array of the
// caller's, and src/kernel/native/graph.ts reads it.
#include <memory>
#include <utility>

#include "binding/arguments.hpp"
#include "binding/exports.hpp"
#include "core/bridges.hpp"
#include "core/dijkstra.hpp"
#include "core/fundamental.hpp"
#include "core/minimum_cut.hpp"
#include "core/primary_cuts.hpp"
#include "core/suurballe.hpp"

namespace crosslayer::binding {

namespace {

struct Held {
  Held(Graph given, std::vector<double> numbers)
      : graph(std::move(given)), values(std::move(numbers)), costs(graph, values), dijkstra(graph), suurballe(graph) {}

  Graph graph;
  std::vector<double> values;
  Costs costs;
  Dijkstra dijkstra;
  Suurballe suurballe;
};

Napi::Value writeOut(const Napi::Value& buffer, const std::vector<int32_t>& items) {
  const auto out = view<int32_t>(buffer, napi_int32_array, "buffer");
  require(items.size() <= out.size(), "the buffer is too short");
  std::copy(items.begin(), items.end(), out.begin());
  return Napi::Number::New(buffer.Env(), static_cast<double>(items.size()));
}

class GraphObject : public Napi::ObjectWrap<GraphObject> {
 public:
  explicit GraphObject(const Napi::CallbackInfo& info)
      : ObjectWrap(info), held_(std::make_unique<Held>(toGraph(info[0], "graph"), toDoubles(info[1], "costs"))) {}

  // (buffer, source, target, costs?) gives the number of edges written, or undefined.
  Napi::Value shortestPath(const Napi::CallbackInfo& info) {
    Dijkstra& dijkstra = held().dijkstra;
    const bool found = dijkstra.shortest(toInt(info[1], "source"), toInt(info[2], "target"), costsOrOwn(info[3]));
    return found ? writeOut(info[0], dijkstra.path()) : info.Env().Undefined();
  }

  // (buffer, source, target, widths), likewise.
  Napi::Value widestPath(const Napi::CallbackInfo& info) {
    Dijkstra& dijkstra = held().dijkstra;
    const Costs widths = toCosts(info[3], "widths");
    const bool found = dijkstra.widest(toInt(info[1], "source"), toInt(info[2], "target"), held().costs, widths);
    return found ? writeOut(info[0], dijkstra.path()) : info.Env().Undefined();
  }

  // (buffer, source, targets, nodeDisjoint, costs?), where the buffer starts with that many targets.
  Napi::Value disjointPaths(const Napi::CallbackInfo& info) {
    const auto buffer = view<int32_t>(info[0], napi_int32_array, "buffer");
    const int32_t count = toInt(info[2], "targets");
    requireIndex(count, buffer.size() + 1, "the number of targets");
    const std::vector<int32_t> targets(buffer.begin(), buffer.begin() + count);
    const bool nodeDisjoint = info[3].ToBoolean();
    return writeOut(info[0],
                    held().suurballe.run(toInt(info[1], "source"), targets, costsOrOwn(info[4]), nodeDisjoint));
  }

  // (terminals, below) gives the lists [edges, side], or undefined.
  Napi::Value minimumCut(const Napi::CallbackInfo& info) {
    const auto cut =
        crosslayer::minimumCut(held().graph, held().costs, toInts(info[0], "terminals"), toNumber(info[1], "below"));
    if (!cut) return info.Env().Undefined();
    Lists lists;
    lists.append(cut->edges);
    lists.append(cut->side);
    return fromLists(info.Env(), lists);
  }

  Napi::Value bridges(const Napi::CallbackInfo& info) {
    return toTypedArray(info.Env(), crosslayer::bridges(held().graph, held().costs));
  }

  Napi::Value fundamentalCircuits(const Napi::CallbackInfo& info) {
    return fromLists(info.Env(), crosslayer::fundamentalCircuits(held().graph, held().costs, toInts(info[0], "tree")));
  }

  Napi::Value fundamentalCutsets(const Napi::CallbackInfo& info) {
    return fromLists(info.Env(), crosslayer::fundamentalCutsets(held().graph, held().costs, toInts(info[0], "tree")));
  }

  // (maxSize, cursor, steps)
  Napi::Value primaryCuts(const Napi::CallbackInfo& info) {
    const CutBatch batch = crosslayer::primaryCuts(held().graph, held().costs, toNumber(info[0], "maxSize"),
                                                   toInts(info[1], "cursor"), toInt(info[2], "steps"));
    auto result = Napi::Object::New(info.Env());
    result.Set("edges", fromLists(info.Env(), batch.edges));
    result.Set("sides", fromLists(info.Env(), batch.sides));
    result.Set("cursor", toTypedArray(info.Env(), batch.cursor));
    return result;
  }

  void dispose(const Napi::CallbackInfo& /*info*/) { held_.reset(); }

 private:
  Held& held() {
    require(held_ != nullptr, "the graph has been disposed");
    return *held_;
  }

  Costs toCosts(const Napi::Value& value, const char* name) {
    return {held().graph, view<double>(value, napi_float64_array, name)};
  }

  Costs costsOrOwn(const Napi::Value& value) { return value.IsUndefined() ? held().costs : toCosts(value, "costs"); }

  std::unique_ptr<Held> held_;
};

}  // namespace

void exportGraph(Napi::Env env, Napi::Object exports) {
  using Self = GraphObject;
  exports.Set("Graph", Self::DefineClass(env, "Graph",
                                         {
                                             Self::InstanceMethod("shortestPath", &Self::shortestPath),
                                             Self::InstanceMethod("widestPath", &Self::widestPath),
                                             Self::InstanceMethod("disjointPaths", &Self::disjointPaths),
                                             Self::InstanceMethod("minimumCut", &Self::minimumCut),
                                             Self::InstanceMethod("bridges", &Self::bridges),
                                             Self::InstanceMethod("fundamentalCircuits", &Self::fundamentalCircuits),
                                             Self::InstanceMethod("fundamentalCutsets", &Self::fundamentalCutsets),
                                             Self::InstanceMethod("primaryCuts", &Self::primaryCuts),
                                             Self::InstanceMethod("dispose", &Self::dispose),
                                         }));
}

}  // namespace crosslayer::binding
