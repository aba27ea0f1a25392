#include <array>
#include <cstring>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "addon/addon.h"
#include "kernels/kernels.h"

namespace upstage::addon {
namespace {

template <class Element>
kernels::Argument arrayArgument(const Napi::Value& value, napi_typedarray_type type) {
  const auto elements = elementsOf<Element>(value, type);
  kernels::Argument argument{};
  argument.data = elements.data();
  argument.length = elements.size();
  return argument;
}

kernels::Argument readArgument(const Napi::Value& value, char letter) {
  if (letter == 'D') return arrayArgument<double>(value, napi_float64_array);
  if (letter == 'I') return arrayArgument<std::int32_t>(value, napi_int32_array);
  if (letter != 'n' && (letter != 'x' || !value.IsNumber())) return arrayArgument<float>(value, napi_float32_array);
  kernels::Argument argument{};
  argument.number = value.As<Napi::Number>().DoubleValue();
  argument.length = kernels::kBareNumber;
  return argument;
}

void runOrThrow(Napi::Env env, const kernels::Kernel& kernel, const kernels::Argument* arguments) {
  if (!kernels::run(kernel, arguments))
    throw Napi::RangeError::New(env, std::string(kernel.name) + ": sizes don't fit");
}

/// Makes kernel calls, and is the `Recorder` of dsp-ts/offline/tapes.ts.
class Caller {
 public:
  void call(const kernels::Kernel& kernel, const Napi::CallbackInfo& info) {
    std::array<kernels::Argument, kernels::kMostArguments> arguments;
    const std::size_t count = std::strlen(kernel.signature);
    for (std::size_t i = 0; i < count; ++i) arguments[i] = readArgument(info[i], kernel.signature[i]);
    runOrThrow(info.Env(), kernel, arguments.data());
    if (held_.IsEmpty()) return;
    calls_.push_back({&kernel, {arguments.begin(), arguments.begin() + count}});
    auto held = held_.Value();
    for (std::size_t i = 0; i < count; ++i) held.Set(held.Length(), info[i]);
  }

  void start(Napi::Env env) {
    calls_.clear();
    held_ = Napi::Persistent(Napi::Array::New(env));
  }

  Napi::Function stop(Napi::Env env) {
    auto play = Napi::Function::New(env, [calls = std::exchange(calls_, {})](const Napi::CallbackInfo& info) {
      for (const auto& [kernel, arguments] : calls) runOrThrow(info.Env(), *kernel, arguments.data());
    });
    play["held"] = held_.Value();
    held_.Reset();
    return play;
  }

 private:
  struct Call {
    const kernels::Kernel* kernel;
    std::vector<kernels::Argument> arguments;
  };

  std::vector<Call> calls_;
  /// While it records: the arguments, so that no array is freed under its call.
  Napi::Reference<Napi::Array> held_;
};

}  // namespace

Napi::Object defineKernelSets(Napi::Env env) {
  const auto caller = std::make_shared<Caller>();
  auto recorder = Napi::Object::New(env);
  recorder["start"] = Napi::Function::New(env, [caller](const Napi::CallbackInfo& info) { caller->start(info.Env()); });
  recorder["stop"] =
      Napi::Function::New(env, [caller](const Napi::CallbackInfo& info) { return caller->stop(info.Env()); });
  auto sets = Napi::Object::New(env);
  for (const kernels::KernelSet& set : kernels::availableSets()) {
    auto functions = Napi::Object::New(env);
    for (const kernels::Kernel& kernel : std::span(set.kernels, set.count)) {
      const auto call = [caller, &kernel](const Napi::CallbackInfo& info) { caller->call(kernel, info); };
      functions[kernel.name] = Napi::Function::New(env, call, kernel.name);
    }
    functions.DefineProperty(Napi::PropertyDescriptor::Value(Napi::Symbol::For(env, "upstage.recorder"), recorder));
    sets[set.instructionSet] = functions;
  }
  return sets;
}

}  // namespace upstage::addon
