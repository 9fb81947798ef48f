#include <cstring>
#include <memory>
#include <optional>
#include <utility>

#include "binding/arguments.hpp"
#include "binding/exports.hpp"
#include "core/routing.hpp"

namespace crosslayer::binding {
namespace {

std::optional<LinkLimits> toLimits(const Napi::Value& value) {
  if (value.IsUndefined()) return std::nullopt;
  const auto given = toObject(value, "limits");
  return LinkLimits{toDoubles(given.Get("longest"), "longest"), toLists(given.Get("avoid"), "avoid"),
                    toInts(given.Get("diverseSet"), "diverseSet")};
}

RoutingProblem toProblem(const Napi::Value& value) {
  const auto given = toObject(value, "problem");
  const auto halves = toInts(given.Get("signatures"), "signatures");
  std::vector<uint64_t> signatures(halves.size() / 2);
  if (!signatures.empty()) std::memcpy(signatures.data(), halves.data(), signatures.size() * sizeof(uint64_t));
  return {toGraph(given.Get("plant"), "plant"),
          toDoubles(given.Get("length"), "length"),
          toInts(given.Get("sources"), "sources"),
          toInts(given.Get("targets"), "targets"),
          toDoubles(given.Get("shortest"), "shortest"),
          copy<uint8_t>(given.Get("pinned"), napi_uint8_array, "pinned"),
          toLists(given.Get("routes"), "routes"),
          std::move(signatures),
          toInt(given.Get("signatureWords"), "signatureWords") / 2,
          toLimits(given.Get("limits"))};
}

class RoutingObject : public Napi::ObjectWrap<RoutingObject> {
 public:
  using Call = const Napi::CallbackInfo&;

  explicit RoutingObject(Call call) : ObjectWrap(call), routing_(std::make_unique<Routing>(toProblem(call[0]))) {}

  static Napi::Function define(Napi::Env env) {
    return DefineClass(
        env, "Routing",
        {InstanceMethod("addRules", &RoutingObject::addRules), InstanceMethod("broken", &RoutingObject::broken),
         InstanceMethod("length", &RoutingObject::length), InstanceMethod("effort", &RoutingObject::effort),
         InstanceMethod("routes", &RoutingObject::routes), InstanceMethod("detoured", &RoutingObject::detoured),
         InstanceMethod("relieve", &RoutingObject::relieve), InstanceMethod("shortcut", &RoutingObject::shortcut),
         InstanceMethod("shorten", &RoutingObject::shorten), InstanceMethod("resetPrices", &RoutingObject::resetPrices),
         InstanceMethod("commit", &RoutingObject::commit), InstanceMethod("rollBack", &RoutingObject::rollBack),
         InstanceMethod("offenders", &RoutingObject::offenders), InstanceMethod("setRoute", &RoutingObject::setRoute),
         InstanceMethod("dispose", &RoutingObject::dispose)});
  }

 private:
  Routing& routing() {
    require(routing_ != nullptr, "the routing has been disposed");
    return *routing_;
  }

  void addRules(Call call) {
    // Read before the routing is taken, because a getter could dispose of it.
    const auto given = toObject(call[0], "rules");
    const Rules rules{toLists(given.Get("fibers"), "fibers"), toLists(given.Get("sites"), "sites"),
                      toInts(given.Get("limits"), "limits")};
    routing().addRules(rules);
  }

  Napi::Value broken(Call call) { return Napi::Number::New(call.Env(), routing().broken()); }
  Napi::Value length(Call call) { return Napi::Number::New(call.Env(), routing().length()); }
  Napi::Value effort(Call call) { return Napi::Number::New(call.Env(), static_cast<double>(routing().effort())); }
  Napi::Value routes(Call call) { return fromLists(call.Env(), routing().routes()); }
  Napi::Value detoured(Call call) { return toTypedArray(call.Env(), routing().detoured()); }

  Napi::Value offenders(Call call) { return toTypedArray(call.Env(), routing().offenders(toInt(call[0], "nth"))); }
  void setRoute(Call call) { routing().setRoute(toInt(call[0], "link"), toInts(call[1], "route")); }

  Napi::Value relieve(Call call) {
    const int32_t mover = routing().relieve(toInt(call[0], "nth"), toInt(call[1], "frozen"), toNumber(call[2], "most"),
                                            toNumber(call[3], "growth"), toNumber(call[4], "step"));
    return Napi::Number::New(call.Env(), mover);
  }

  Napi::Value shortcut(Call call) {
    return Napi::Boolean::New(call.Env(), routing().shortcut(toInt(call[0], "link"), toNumber(call[1], "share")));
  }

  void shorten(Call call) { routing().shorten(call[0].ToBoolean()); }
  void resetPrices(Call call) { routing().resetPrices(toNumber(call[0], "base")); }
  void commit(Call /*call*/) { routing().commit(); }
  void rollBack(Call /*call*/) { routing().rollBack(); }
  void dispose(Call /*call*/) { routing_.reset(); }

  std::unique_ptr<Routing> routing_;
};

}  // namespace

void exportRouting(Napi::Env env, Napi::Object exports) { exports.Set("Routing", RoutingObject::define(env)); }

}  // namespace crosslayer::binding
