#include <atomic>
#include <string>
#include <utility>

#include "binding/arguments.hpp"
#include "binding/exports.hpp"
#include "core/failure_lanes.hpp"
#include "core/scan.hpp"

namespace crosslayer::binding {
namespace {

FailureModel toModel(const Napi::Value& value) {
  const auto model = toObject(value, "model");
  auto logical = toGraph(model.Get("logical"), "logical");
  auto links = toLists(model.Get("links"), "links");
  return {std::move(logical), std::move(links), toInts(model.Get("router"), "router")};
}

Flood toFlood(const Napi::Value& value) {
  if (!value.IsString()) refuse(value, "simd", "a string");
  return floodFor(value.As<Napi::String>());
}

Scan toScan(const Napi::Value& value) {
  const auto given = toObject(value, "scan");
  Scan scan;
  scan.size = toInt(given.Get("size"), "size");
  scan.weights = toDoubles(given.Get("weights"), "weights");
  scan.extensions = toDoubles(given.Get("extensions"), "extensions");
  scan.stripes = toInt(given.Get("stripes"), "stripes");
  const double firstUnit = toNumber(given.Get("firstUnit"), "firstUnit");
  if (!(firstUnit >= 0 && firstUnit <= 0x1p53)) refuse(value, "firstUnit", "a safe integer");
  scan.firstUnit = static_cast<int64_t>(firstUnit);
  scan.units = toInt(given.Get("units"), "units");
  scan.listed = toInt(given.Get("listed"), "listed");
  scan.endWhenListed = given.Get("endWhenListed").ToBoolean();
  scan.threads = toInt(given.Get("threads"), "threads");
  scan.seconds = toNumber(given.Get("seconds"), "seconds");
  // Read last: no JavaScript may run between taking this pointer and the end of the scan.
  const auto flag = view<std::atomic<int32_t>>(given.Get("stopFlag"), napi_int32_array, "stopFlag");
  scan.stopFlag = flag.empty() ? nullptr : flag.data();
  return scan;
}

Napi::Value listInstructionSets(const Napi::CallbackInfo& call) {
  auto names = Napi::Array::New(call.Env());
  for (const auto& name : instructionSets()) names.Set(names.Length(), name);
  return names;
}

Napi::Value findFatal(const Napi::CallbackInfo& call) {
  const Flood flood = toFlood(call[0]);
  const FailureModel model = toModel(call[1]);
  return toTypedArray(call.Env(), fatalAmong(model, toLists(call[2], "scenarios"), flood));
}

Napi::Value findPivotal(const Napi::CallbackInfo& call) {
  const Flood flood = toFlood(call[0]);
  const FailureModel model = toModel(call[1]);
  return toTypedArray(call.Env(), pivotalAmong(model, toInt(call[2], "link"), toLists(call[3], "prefixes"), flood));
}

Napi::Value scan(const Napi::CallbackInfo& call) {
  const Flood flood = toFlood(call[0]);
  const FailureModel model = toModel(call[1]);
  const auto result = scanFailures(model, toScan(call[2]), flood);
  if (!result) return call.Env().Undefined();
  auto object = Napi::Object::New(call.Env());
  object.Set("totals", toTypedArray(call.Env(), result->totals));
  object.Set("fatalSets", fromLists(call.Env(), result->fatalSets));
  return object;
}

}  // namespace

void exportFailures(Napi::Env env, Napi::Object exports) {
  exports.Set("instructionSets", Napi::Function::New(env, listInstructionSets));
  exports.Set("fatalAmong", Napi::Function::New(env, findFatal));
  exports.Set("pivotalAmong", Napi::Function::New(env, findPivotal));
  exports.Set("scan", Napi::Function::New(env, scan));
}

}  // namespace crosslayer::binding
