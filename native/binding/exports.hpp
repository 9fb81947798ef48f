#pragma once

#include <napi.h>

namespace crosslayer::binding {

void exportGraph(Napi::Env env, Napi::Object exports);
void exportFailures(Napi::Env env, Napi::Object exports);
void exportRouting(Napi::Env env, Napi::Object exports);
void exportTraffic(Napi::Env env, Napi::Object exports);

}  // namespace crosslayer::binding
