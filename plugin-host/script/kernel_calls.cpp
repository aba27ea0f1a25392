#include "script/kernel_calls.h"

#include <array>
#include <cstring>
#include <new>
#include <utility>

namespace upstage::script {
namespace {

/// A function, and what is passed to it.
constexpr int kUntapedValues = 4;
constexpr std::size_t kMostCallsOnTape = 1 << 16;

/// Past the end of any list, unless it is a whole number.
std::size_t indexOf(JSValueConst number) {
  return JS_VALUE_GET_TAG(number) == JS_TAG_INT ? JS_VALUE_GET_INT(number) : -1;
}

JSValue tally(Tape::Size& size, std::size_t arguments) {
  ++size.calls;
  size.arguments += arguments;
  return JS_UNDEFINED;
}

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
    JS_SetPropertyStr(context_, object, name, JS_NewCFunction(context_, function, name, kUntapedValues));
  };
  add("create", [](JSContext* js, JSValueConst, int, JSValueConst* values) { return of(js).createTape(values[0]); });
  add("measure", [](JSContext* js, JSValueConst, int, JSValueConst* values) { return of(js).measure(values[0]); });
  add("record", [](JSContext* js, JSValueConst, int, JSValueConst* values) { return of(js).record(values[0]); });
  add("play", [](JSContext* js, JSValueConst, int, JSValueConst* values) { return of(js).play(values); });
  add("mark", [](JSContext* js, JSValueConst, int, JSValueConst*) { return of(js).mark(); });
  add("call", [](JSContext* js, JSValueConst, int, JSValueConst* values) { return of(js).callUntaped(values); });
  add("stop", [](JSContext* js, JSValueConst, int, JSValueConst*) {
    of(js).recording_ = nullptr;
    return JS_UNDEFINED;
  });
  return object;
}

JSValue KernelCalls::call(const kernels::Kernel& kernel, const JSValue* values) {
  std::array<kernels::Argument, kernels::kMostArguments> arguments;
  std::size_t count = 0;
  for (; kernel.signature[count] != '\0'; ++count) {
    const char letter = kernel.signature[count];
    const JSValue value = values[count];
    kernels::Argument& argument = arguments[count];
    argument.length = kernels::kBareNumber;
    const bool read = JS_IsNumber(value)
                          ? (letter == 'n' || letter == 'x') && JS_ToFloat64(context_, &argument.number, value) == 0
                          : letter != 'n' && readArray(context_, value, kernels::elementBytes(letter), argument);
    if (!read)
      return JS_ThrowTypeError(context_, "%s: argument %d has the wrong type", kernel.name,
                               static_cast<int>(count) + 1);
  }
  if (measured_ != nullptr) return tally(*measured_, count);
  if (!kernels::run(kernel, arguments.data())) return refuseSizes(context_, kernel);
  if (recording_ == nullptr || recording_->note(&kernel, {values, count}, arguments.data())) return JS_UNDEFINED;
  return JS_ThrowRangeError(context_, "a tape is full");
}

JSValue KernelCalls::createTape(JSValueConst calls) try {
  if (indexOf(calls) > kMostCallsOnTape) return JS_ThrowRangeError(context_, "a tape can't have that length");
  tapes_.emplace_back(context_, indexOf(calls));
  return JS_NewInt32(context_, static_cast<std::int32_t>(tapes_.size() - 1));
} catch (const std::bad_alloc&) {
  return JS_ThrowOutOfMemory(context_);
}

JSValue KernelCalls::measure(JSValueConst body) {
  Tape::Size size;
  Tape::Size* const outer = std::exchange(measured_, &size);
  const JSValue result = JS_Call(context_, body, JS_UNDEFINED, 0, nullptr);
  measured_ = outer;
  if (JS_IsException(result)) return result;
  JS_FreeValue(context_, result);
  return JS_NewInt32(context_, static_cast<std::int32_t>(size.room()));
}

JSValue KernelCalls::record(JSValueConst number) {
  Tape* tape = findTape(number);
  if (tape == nullptr) return JS_EXCEPTION;
  tape->erase();
  recording_ = tape;
  return JS_UNDEFINED;
}

JSValue KernelCalls::mark() {
  return JS_NewInt32(context_, recording_ != nullptr ? static_cast<std::int32_t>(recording_->length()) : 0);
}

JSValue KernelCalls::play(const JSValue* values) {
  Tape* tape = findTape(values[0]);
  if (tape == nullptr) return JS_EXCEPTION;
  const std::size_t from = indexOf(values[1]);
  const std::size_t to = indexOf(values[2]);
  if (from > to || to > tape->length()) return JS_ThrowRangeError(context_, "the tape has no such part");
  tape->busy = true;
  const JSValue result = tape->play(from, to);
  tape->busy = false;
  return result;
}

JSValue KernelCalls::callUntaped(JSValue* values) {
  if (measured_ != nullptr) return tally(*measured_, kUntapedValues);
  if (recording_ != nullptr && !recording_->note(nullptr, {values, kUntapedValues}, nullptr)) {
    return JS_ThrowRangeError(context_, "a tape is full");
  }
  Tape* const paused = std::exchange(recording_, nullptr);
  if (paused != nullptr) paused->busy = true;
  const JSValue result = JS_Call(context_, values[0], JS_UNDEFINED, kUntapedValues - 1, values + 1);
  if (paused != nullptr) paused->busy = false;
  recording_ = paused;
  return result;
}

Tape* KernelCalls::findTape(JSValueConst number) {
  Tape* const tape = indexOf(number) < tapes_.size() ? &tapes_[indexOf(number)] : nullptr;
  if (recording_ == nullptr && tape != nullptr && !tape->busy) return tape;
  const char* obstacle = tape == nullptr ? "there is no such tape" : "the tape is busy";
  JS_ThrowRangeError(context_, "%s", recording_ != nullptr ? "a tape is recording" : obstacle);
  return nullptr;
}

}  // namespace upstage::script
