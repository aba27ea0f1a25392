#include "script/runtime.h"

#include <quickjs.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <stdexcept>
#include <vector>

#include "platform/platform.h"
#include "script/embedded.h"
#include "script/kernel_calls.h"

namespace upstage::script {
namespace {

/// Hosts give audio threads as little as 512 kB of stack.
constexpr std::size_t kStackBytes = 128 * 1024;
/// Blocks of this size and up may be sample buffers, which the kernels read faster from whole cache lines.
constexpr std::size_t kAlignedFromBytes = 256;

/// Otherwise each function keeps a copy of its source.
constexpr int kEvalFlags = JS_EVAL_TYPE_GLOBAL | JS_EVAL_FLAG_STRIP;

/// QuickJS makes a built-in function when it is first looked up, which could be on the audio thread.
constexpr std::string_view kMakeBuiltIns =
    "[Math, Number, Array.prototype, Function.prototype, Object.getPrototypeOf(Float32Array.prototype)]"
    ".forEach((holder) => Object.getOwnPropertyDescriptors(holder))";

constexpr JSMallocFunctions kAllocator{
    [](JSMallocState*, size_t bytes) {
      return bytes >= kAlignedFromBytes ? platform::allocateAligned(bytes) : platform::allocate(bytes);
    },
    [](JSMallocState*, void* memory) { platform::release(memory); },
    [](JSMallocState*, void* memory, size_t bytes) -> void* {
      if (bytes > 0) return platform::reallocate(memory, bytes);
      platform::release(memory);
      return nullptr;
    },
    [](const void*) -> size_t { return 0; },
};

/// Throws if the script can't be compiled.
std::vector<std::uint8_t> bytecodeOf(JSContext* js, std::string_view source) {
  const JSValue function = JS_Eval(js, source.data(), source.size(), "dsp.js", kEvalFlags | JS_EVAL_FLAG_COMPILE_ONLY);
  std::size_t size = 0;
  const auto release = [js](std::uint8_t* bytes) { js_free(js, bytes); };
  const std::unique_ptr<std::uint8_t, decltype(release)> bytes(
      JS_IsException(function) ? nullptr : JS_WriteObject(js, &size, function, JS_WRITE_OBJ_BYTECODE), release);
  JS_FreeValue(js, function);
  if (!bytes) throw std::runtime_error("the script can't be compiled");
  return {bytes.get(), bytes.get() + size};
}

/// Gives the script its constant arrays, without a copy.
JSValue lendData(JSContext* js) {
  const std::string_view data = embeddedData();
  auto* bytes = reinterpret_cast<std::uint8_t*>(const_cast<char*>(data.data()));
  const JSValue global = JS_GetGlobalObject(js);
  JS_SetPropertyStr(js, global, "embeddedData", JS_NewArrayBuffer(js, bytes, data.size(), nullptr, nullptr, 0));
  return global;
}

/// Compiling is most of an engine's start, so a process does it once.
JSValue runScript(JSContext* js) {
  static const std::vector<std::uint8_t> bytecode = bytecodeOf(js, embedded());
  const JSValue function = JS_ReadObject(js, bytecode.data(), bytecode.size(), JS_READ_OBJ_BYTECODE);
  return JS_IsException(function) ? function : JS_EvalFunction(js, function);
}

}  // namespace

struct Runtime::State {
  std::unique_ptr<JSRuntime, decltype(&JS_FreeRuntime)> runtime{JS_NewRuntime2(&kAllocator, nullptr), JS_FreeRuntime};
  JSContext* context = runtime ? JS_NewContext(runtime.get()) : nullptr;
  std::vector<JSValue> values;
  std::optional<KernelCalls> kernelCalls;
  std::array<char, 512> error{};

  ~State() {
    kernelCalls.reset();
    for (const JSValue value : values) JS_FreeValue(context, value);
    if (context != nullptr) JS_FreeContext(context);
  }

  JSValue operator[](Value value) const { return values[static_cast<std::size_t>(value)]; }

  /// QuickJS measures its stack from where it last was, and the host may have changed threads since.
  void enter() const { JS_UpdateStackTop(runtime.get()); }

  void noteException() {
    const JSValue exception = JS_GetException(context);
    const JSValue message = JS_IsError(context, exception) ? JS_GetPropertyStr(context, exception, "message")
                                                           : JS_DupValue(context, exception);
    const char* text = JS_ToCString(context, message);
    std::snprintf(error.data(), error.size(), "%s", text != nullptr ? text : "unknown error");
    JS_FreeCString(context, text);
    JS_FreeValue(context, message);
    JS_FreeValue(context, exception);
  }

  bool tryCall(Value object, Value method, std::array<JSValue, 2> arguments) {
    enter();
    const JSValue result = JS_Call(context, (*this)[method], (*this)[object], arguments.size(), arguments.data());
    const bool returned = JS_IsException(result) == 0;
    if (!returned) noteException();
    JS_FreeValue(context, result);
    return returned;
  }

  template <class Make>
  Value keep(Make make) {
    const platform::PlainNumbers plainNumbers;
    enter();
    values.reserve(values.size() + 1);
    const JSValue value = make(context);
    if (JS_IsException(value)) {
      noteException();
      throw std::runtime_error(error.data());
    }
    values.push_back(value);
    return Value{values.size() - 1};
  }

  template <class Element>
  std::span<Element> view(Value value) const {
    enter();
    kernels::Argument array{};
    if (!readArray(context, (*this)[value], sizeof(Element), array)) throw std::runtime_error("expected a typed array");
    return {static_cast<Element*>(array.data), array.length};
  }
};

Runtime::Runtime() : state_(std::make_unique<State>()) {
  if (state_->context == nullptr) throw std::runtime_error("out of memory");
  JS_SetMaxStackSize(state_->runtime.get(), kStackBytes);
  JS_SetGCThreshold(state_->runtime.get(), SIZE_MAX);
  state_->keep(
      [](JSContext* js) { return JS_Eval(js, kMakeBuiltIns.data(), kMakeBuiltIns.size(), "dsp.js", kEvalFlags); });
  state_->keep(lendData);
  state_->keep(runScript);
}

Runtime::~Runtime() = default;

Runtime::Value Runtime::global(const char* name) { return property(state_->keep(JS_GetGlobalObject), name); }

Runtime::Value Runtime::property(Value object, const char* name) {
  return state_->keep([&](JSContext* js) { return JS_GetPropertyStr(js, (*state_)[object], name); });
}

Runtime::Value Runtime::element(Value array, std::size_t index) {
  return state_->keep([&](JSContext* js) { return JS_GetPropertyUint32(js, (*state_)[array], index); });
}

Runtime::Value Runtime::call(Value function, std::initializer_list<Value> arguments) {
  std::vector<JSValue> values;
  for (const Value argument : arguments) values.push_back((*state_)[argument]);
  return state_->keep([&](JSContext* js) {
    return JS_Call(js, (*state_)[function], JS_UNDEFINED, static_cast<int>(values.size()), values.data());
  });
}

Runtime::Value Runtime::fromNumber(double number) {
  return state_->keep([&](JSContext* js) { return JS_NewFloat64(js, number); });
}

Runtime::Value Runtime::fromText(std::string_view text) {
  return state_->keep([&](JSContext* js) { return JS_NewStringLen(js, text.data(), text.size()); });
}

std::pair<Runtime::Value, Runtime::Value> Runtime::fromKernels(const kernels::KernelSet& set) {
  const KernelCalls& calls = state_->kernelCalls.emplace(state_->context, set);
  return {state_->keep([&](JSContext*) { return calls.kernelsObject(); }),
          state_->keep([&](JSContext*) { return calls.tapesObject(); })};
}

bool Runtime::toBoolean(Value value) { return JS_ToBool(state_->context, (*state_)[value]) > 0; }

double Runtime::toNumber(Value value) {
  double number = 0;
  if (!JS_IsNumber((*state_)[value])) throw std::runtime_error("expected a number");
  JS_ToFloat64(state_->context, &number, (*state_)[value]);
  return number;
}

std::string Runtime::toText(Value value) {
  std::size_t bytes = 0;
  const auto release = [&](const char* text) { JS_FreeCString(state_->context, text); };
  const std::unique_ptr<const char, decltype(release)> text(JS_ToCStringLen(state_->context, &bytes, (*state_)[value]),
                                                            release);
  if (!text) throw std::runtime_error("out of memory");
  return {text.get(), bytes};
}

std::span<float> Runtime::toFloats(Value value) { return state_->view<float>(value); }

std::span<double> Runtime::toDoubles(Value value) { return state_->view<double>(value); }

bool Runtime::tryCall(Value object, Value method, bool flag, std::int32_t count) noexcept {
  return state_->tryCall(object, method, {JS_NewBool(state_->context, flag), JS_NewInt32(state_->context, count)});
}

bool Runtime::tryCall(Value object, Value method, std::int32_t count) noexcept {
  return state_->tryCall(object, method, {JS_NewInt32(state_->context, count), JS_UNDEFINED});
}

const char* Runtime::lastError() const noexcept { return state_->error.data(); }

}  // namespace upstage::script
