#include "script/kernel_calls.h"

#include <cstring>
#include <new>

namespace upstage::script {
namespace {

constexpr std::size_t kCallsPerTape = 128;

}  // namespace

bool readArray(JSContext* context, JSValueConst value, std::size_t elementBytes, kernels::Argument& array) {
  size_t offset = 0;
  size_t bytes = 0;
  size_t actualElementBytes = 0;
  const JSValue buffer = JS_GetTypedArrayBuffer(context, value, &offset, &bytes, &actualElementBytes);
  if (JS_IsException(buffer)) return false;
  size_t bufferBytes = 0;
  uint8_t* data = JS_GetArrayBuffer(context, &bufferBytes, buffer);
  JS_FreeValue(context, buffer);
  if (data == nullptr || actualElementBytes != elementBytes) return false;
  array.data = data + offset;
  array.length = elementBytes == sizeof(float) ? bytes / sizeof(float) : bytes / sizeof(double);
  return true;
}

KernelCalls::KernelCalls(JSContext* context, const kernels::KernelSet& set) : context_(context), set_(set) {
  JS_SetContextOpaque(context, this);
}

KernelCalls::~KernelCalls() {
  for (Tape& tape : tapes_) erase(tape);
}

JSValue KernelCalls::kernelsObject() const {
  // QuickJS pads `values` to a function's declared length.
  const auto function = [](JSContext* js, JSValueConst, int, JSValueConst* values, int index) {
    KernelCalls& self = of(js);
    return self.call(self.set_.kernels[index], values);
  };
  const JSValue object = JS_NewObject(context_);
  for (int i = 0; i < static_cast<int>(set_.count); ++i) {
    const auto& [name, signature, unchecked] = set_.kernels[i];
    const auto length = static_cast<int>(std::strlen(signature));
    JS_SetPropertyStr(context_, object, name,
                      JS_NewCFunctionMagic(context_, function, name, length, JS_CFUNC_generic_magic, i));
  }
  return object;
}

JSValue KernelCalls::tapesObject() const {
  const JSValue object = JS_NewObject(context_);
  const auto add = [&](const char* name, JSCFunction* function) {
    JS_SetPropertyStr(context_, object, name, JS_NewCFunction(context_, function, name, 1));
  };
  add("create", [](JSContext* js, JSValueConst, int, JSValueConst*) { return of(js).createTape(); });
  add("record", [](JSContext* js, JSValueConst, int, JSValueConst* values) { return of(js).record(values[0]); });
  add("play", [](JSContext* js, JSValueConst, int, JSValueConst* values) { return of(js).play(values[0]); });
  add("stop", [](JSContext* js, JSValueConst, int, JSValueConst*) {
    of(js).recording_ = nullptr;
    return JS_UNDEFINED;
  });
  return object;
}

JSValue KernelCalls::call(const kernels::Kernel& kernel, const JSValue* values) {
  Call next{&kernel, {}};
  int count = 0;
  for (; kernel.signature[count] != '\0'; ++count) {
    const char letter = kernel.signature[count];
    const JSValue value = values[count];
    kernels::Argument& argument = next.arguments[count];
    const bool read = letter == 'n' ? JS_IsNumber(value) && JS_ToFloat64(context_, &argument.number, value) == 0
                                    : readArray(context_, value, kernels::elementBytes(letter), argument);
    if (!read) return JS_ThrowTypeError(context_, "%s: argument %d has the wrong type", kernel.name, count + 1);
  }
  if (!kernels::run(kernel, next.arguments.data())) return refuseSizes(kernel);
  if (recording_ == nullptr) return JS_UNDEFINED;
  if (recording_->calls.size() == kCallsPerTape) return JS_ThrowRangeError(context_, "a tape is full");
  recording_->calls.push_back(next);
  for (int i = 0; i < count; ++i) recording_->held.push_back(JS_DupValue(context_, values[i]));
  return JS_UNDEFINED;
}

JSValue KernelCalls::createTape() try {
  Tape& tape = tapes_.emplace_back();
  // Filled once, so that the audio thread meets no page for the first time.
  tape.calls.resize(kCallsPerTape);
  tape.held.resize(kCallsPerTape * kernels::kMostArguments, JS_UNDEFINED);
  erase(tape);
  return JS_NewInt32(context_, static_cast<std::int32_t>(tapes_.size() - 1));
} catch (const std::bad_alloc&) {
  return JS_ThrowOutOfMemory(context_);
}

JSValue KernelCalls::record(JSValueConst number) {
  Tape* tape = findTape(number);
  if (tape == nullptr) return JS_EXCEPTION;
  erase(*tape);
  recording_ = tape;
  return JS_UNDEFINED;
}

JSValue KernelCalls::play(JSValueConst number) {
  const Tape* tape = findTape(number);
  if (tape == nullptr) return JS_EXCEPTION;
  // Lengths can't have changed since they were checked, but knots and spans can.
  for (const auto& [kernel, arguments] : tape->calls) {
    if (!kernel->unchecked(arguments.data())) return refuseSizes(*kernel);
  }
  return JS_UNDEFINED;
}

KernelCalls::Tape* KernelCalls::findTape(JSValueConst number) {
  const std::size_t index = JS_VALUE_GET_TAG(number) == JS_TAG_INT ? JS_VALUE_GET_INT(number) : -1;
  if (recording_ == nullptr && index < tapes_.size()) return &tapes_[index];
  JS_ThrowRangeError(context_, "%s", recording_ != nullptr ? "a tape is recording" : "there is no such tape");
  return nullptr;
}

void KernelCalls::erase(Tape& tape) {
  for (const JSValue value : tape.held) JS_FreeValue(context_, value);
  tape.held.clear();
  tape.calls.clear();
}

JSValue KernelCalls::refuseSizes(const kernels::Kernel& kernel) {
  return JS_ThrowRangeError(context_, "%s: sizes don't fit", kernel.name);
}

}  // namespace upstage::script
