#include <napi.h>

#include "binding/exports.hpp"

namespace {

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  crosslayer::binding::exportGraph(env, exports);
  crosslayer::binding::exportFailures(env, exports);
  crosslayer::binding::exportRouting(env, exports);
  crosslayer::binding::exportTraffic(env, exports);
  return exports;
}

}  // namespace

NODE_API_MODULE(crosslayer, initialize)
