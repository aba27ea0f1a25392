// The Node addon. cli/native/addon.ts declares its interface in TypeScript.
#pragma once

#include <napi.h>

#include <span>
#include <vector>

namespace upstage::addon {

/// The class `Engine`: the plugins' engine, with fixed parameter values.
Napi::Function defineEngine(Napi::Env env);

/// An object with the kernels of each instruction set that this processor runs.
Napi::Object defineKernelSets(Napi::Env env);

/// An object with the twins of cli/formats/input/decoders/integer-kernels.ts.
Napi::Object defineIntegerKernels(Napi::Env env);

/// The twins of the functions in cli/formats/wav/samples.ts.
void deinterleave(const Napi::CallbackInfo& call);
void interleave(const Napi::CallbackInfo& call);

/// An array of one or more float arrays of one length.
struct Channels {
  explicit Channels(const Napi::Value& list);

  std::vector<float*> samples;
  std::size_t frames = 0;
};

/// The elements of a typed array. Throws a TypeError for anything else.
template <class Element>
std::span<Element> elementsOf(const Napi::Value& value, napi_typedarray_type type) {
  // The wrapper's own classes would ask Node three times, which takes longer than most kernels do.
  napi_typedarray_type actual{};
  std::size_t length = 0;
  void* data = nullptr;
  if (napi_get_typedarray_info(value.Env(), value, &actual, &length, &data, nullptr, nullptr) != napi_ok ||
      actual != type) {
    throw Napi::TypeError::New(value.Env(), "an argument has the wrong type of array");
  }
  return {static_cast<Element*>(data), length};
}

}  // namespace upstage::addon
