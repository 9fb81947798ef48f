#include "binding/arguments.hpp"
#include "binding/exports.hpp"

namespace crosslayer::binding {

void exportGraph(Napi::Env /*env*/, Napi::Object /*exports*/) {}

}  // namespace crosslayer::binding
