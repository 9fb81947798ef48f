#include <memory>
#include <utility>

#include "binding/arguments.hpp"
#include "binding/exports.hpp"
#include "core/traffic.hpp"

namespace crosslayer::binding {
namespace {

Outages toOutages(const Napi::Value& value) {
  const auto outages = toObject(value, "outages");
  auto links = toLists(outages.Get("links"), "links");
  return {std::move(links), toLists(outages.Get("routers"), "routers")};
}

// Each method reads its arguments before it asks for the traffic, because a getter among them could dispose of it.
class TrafficHandle : public Napi::ObjectWrap<TrafficHandle> {
 public:
  explicit TrafficHandle(const Napi::CallbackInfo& call) : ObjectWrap(call) {
    if (!call[0].IsString()) refuse(call[0], "simd", "a string");
    const Ecmp ecmp = ecmpFor(call[0].As<Napi::String>());
    auto logical = toGraph(call[1], "logical");
    auto metrics = toDoubles(call[2], "metrics");
    const auto given = toObject(call[3], "demands");
    Demands demands;
    demands.source = toInts(given.Get("source"), "source");
    demands.target = toInts(given.Get("target"), "target");
    demands.amount = toDoubles(given.Get("amount"), "amount");
    traffic_ = std::make_unique<Traffic>(ecmp, std::move(logical), std::move(metrics), std::move(demands));
  }

  static Napi::Function define(Napi::Env env) {
    return DefineClass(
        env, "Traffic",
        {InstanceMethod("loads", &TrafficHandle::loads), InstanceMethod("longestPaths", &TrafficHandle::longestPaths),
         InstanceMethod("dispose", &TrafficHandle::dispose)});
  }

 private:
  const Traffic& traffic() const {
    require(traffic_ != nullptr, "the traffic was disposed of");
    return *traffic_;
  }

  void loads(const Napi::CallbackInfo& call) {
    const Outages outages = toOutages(call[0]);
    const int32_t threads = toInt(call[1], "threads");
    traffic().loads(outages, threads, view<double>(call[2], napi_float64_array, "rows"));
  }

  Napi::Value longestPaths(const Napi::CallbackInfo& call) {
    const Outages outages = toOutages(call[0]);
    const auto lengths = toDoubles(call[1], "lengths");
    const int32_t threads = toInt(call[2], "threads");
    const LongestPaths paths = traffic().longestPaths(outages, lengths, threads);
    auto object = Napi::Object::New(call.Env());
    object.Set("length", toTypedArray(call.Env(), paths.length));
    object.Set("longestIn", toTypedArray(call.Env(), paths.longestIn));
    object.Set("lostIn", toTypedArray(call.Env(), paths.lostIn));
    return object;
  }

  void dispose(const Napi::CallbackInfo& /*call*/) { traffic_.reset(); }

  std::unique_ptr<Traffic> traffic_;
};

}  // namespace

void exportTraffic(Napi::Env env, Napi::Object exports) { exports.Set("Traffic", TrafficHandle::define(env)); }

}  // namespace crosslayer::binding
