#include "addon/addon.h"

#include <bit>
#include <memory>

#include "kernels/kernels.h"

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

upstage::addon::Channels::Channels(const Napi::Value& list) {
  const auto array = list.As<Napi::Array>();
  for (std::uint32_t index = 0; index == 0 || index < array.Length(); ++index) {
    const auto channel = elementsOf<float>(array.Get(index), napi_float32_array);
    if (index > 0 && channel.size() != frames) throw Napi::RangeError::New(list.Env(), "channels differ in length");
    frames = channel.size();
    samples.push_back(channel.data());
  }
}

namespace {

/// As in cli/native/addon.ts.
constexpr int kRevision = 4;

/// `FindPages` of cli/platform/file-system/blocks.ts.
Napi::Value findPages(const Napi::CallbackInfo& call) {
  const auto bytes = upstage::addon::elementsOf<std::uint8_t>(call[0], napi_uint8_array);
  const std::size_t pageBytes = call[1].As<Napi::Number>().Uint32Value();
  if (!std::has_single_bit(pageBytes) || bytes.size() < pageBytes) {
    throw Napi::RangeError::New(call.Env(), "no such page fits the bytes");
  }
  void* first = bytes.data();
  std::size_t rest = bytes.size();
  std::align(pageBytes, 1, first, rest);
#ifdef MADV_HUGEPAGE
  // Small pages do too, so a refusal is no fault.
  madvise(first, bytes.size() - pageBytes, MADV_HUGEPAGE);
#endif
  return Napi::Number::New(call.Env(), static_cast<double>(bytes.size() - rest));
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  exports["revision"] = kRevision;
  exports["Engine"] = upstage::addon::defineEngine(env);
  exports["kernelSets"] = upstage::addon::defineKernelSets(env);
  exports["integerKernels"] = upstage::addon::defineIntegerKernels(env);
  exports["instructionSet"] = upstage::kernels::fastestSet().instructionSet;
  exports["deinterleave"] = Napi::Function::New<upstage::addon::deinterleave>(env);
  exports["interleave"] = Napi::Function::New<upstage::addon::interleave>(env);
  exports["findPages"] = Napi::Function::New<findPages>(env);
  return exports;
}

}  // namespace

NODE_API_MODULE(upstage, initialise)
