// Conversions between JavaScript values and the core's types. They check types; the core checks values.
#pragma once

#include <napi.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "core/graph.hpp"
#include "core/lists.hpp"

namespace crosslayer::binding {

[[noreturn]] inline void refuse(const Napi::Value& value, const char* name, const char* expected) {
  throw Napi::TypeError::New(value.Env(), std::string(name) + " must be " + expected);
}

inline double toNumber(const Napi::Value& value, const char* name) {
  double number = 0;
  if (napi_get_value_double(value.Env(), value, &number) != napi_ok) refuse(value, name, "a number");
  return number;
}

inline int32_t toInt(const Napi::Value& value, const char* name) {
  const double number = toNumber(value, name);
  if (!(std::abs(number) <= std::numeric_limits<int32_t>::max()) || number != std::trunc(number)) {
    refuse(value, name, "a 32-bit integer");
  }
  return static_cast<int32_t>(number);
}

inline Napi::Object toObject(const Napi::Value& value, const char* name) {
  if (!value.IsObject()) refuse(value, name, "an object");
  return value.As<Napi::Object>();
}

// The array's own memory. It is valid only until JavaScript runs again, which reading a property can cause.
template <typename Element>
std::span<Element> view(const Napi::Value& value, napi_typedarray_type expected, const char* name) {
  napi_typedarray_type type{};
  size_t length = 0;
  void* data = nullptr;
  if (napi_get_typedarray_info(value.Env(), value, &type, &length, &data, nullptr, nullptr) != napi_ok ||
      type != expected) {
    refuse(value, name, "a typed array of the documented kind");
  }
  return {static_cast<Element*>(data), length};
}

// Copies, so that neither another thread nor a getter can change what the core has checked.
template <typename Element>
std::vector<Element> copy(const Napi::Value& value, napi_typedarray_type expected, const char* name) {
  const auto elements = view<Element>(value, expected, name);
  return {elements.begin(), elements.end()};
}

inline std::vector<int32_t> toInts(const Napi::Value& value, const char* name) {
  return copy<int32_t>(value, napi_int32_array, name);
}

inline std::vector<double> toDoubles(const Napi::Value& value, const char* name) {
  return copy<double>(value, napi_float64_array, name);
}

inline Lists toLists(const Napi::Value& value, const char* name) {
  const auto object = toObject(value, name);
  auto starts = toInts(object.Get("starts"), name);
  return {std::move(starts), toInts(object.Get("items"), name)};
}

inline Graph toGraph(const Napi::Value& value, const char* name) {
  const auto object = toObject(value, name);
  const int32_t nodes = toInt(object.Get("nodes"), "nodes");
  auto from = toInts(object.Get("from"), "from");
  return {nodes, std::move(from), toInts(object.Get("to"), "to")};
}

template <typename Element>
Napi::TypedArrayOf<Element> toTypedArray(Napi::Env env, const std::vector<Element>& elements) {
  auto array = Napi::TypedArrayOf<Element>::New(env, elements.size());
  std::copy(elements.begin(), elements.end(), array.Data());
  return array;
}

inline Napi::Object fromLists(Napi::Env env, const Lists& lists) {
  auto object = Napi::Object::New(env);
  object.Set("starts", toTypedArray(env, lists.starts()));
  object.Set("items", toTypedArray(env, lists.items()));
  return object;
}

}  // namespace crosslayer::binding
