#include "script/tape.h"

#include <algorithm>

namespace upstage::script {
namespace {

/// On average.
constexpr std::size_t kArgumentsPerCall = 5;

}  // namespace

JSValue refuseSizes(JSContext* context, const kernels::Kernel& kernel) {
  return JS_ThrowRangeError(context, "%s: sizes don't fit", kernel.name);
}

std::size_t Tape::Size::room() const {
  return std::max(calls, (arguments + kArgumentsPerCall - 1) / kArgumentsPerCall);
}

// The lists are filled once, so that the audio thread meets no page for the first time.
Tape::Tape(JSContext* context, std::size_t calls)
    : context_(context), calls_(calls), arguments_(kArgumentsPerCall * calls), held_(arguments_.size(), JS_UNDEFINED) {
  erase();
}

void Tape::erase() {
  for (const JSValue value : held_) JS_FreeValue(context_, value);
  held_.clear();
  calls_.clear();
}

bool Tape::note(const kernels::Kernel* kernel, std::span<const JSValue> values, const kernels::Argument* arguments) {
  const std::size_t first = held_.size();
  if (calls_.size() == calls_.capacity() || first + values.size() > arguments_.size()) return false;
  calls_.push_back({kernel, static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(values.size())});
  if (kernel != nullptr) std::copy_n(arguments, values.size(), &arguments_[first]);
  for (const JSValue value : values) held_.push_back(JS_DupValue(context_, value));
  return true;
}

JSValue Tape::play(std::size_t from, std::size_t to) {
  for (std::size_t place = from; place < to; ++place) {
    const auto [kernel, first, count] = calls_[place];
    if (kernel != nullptr) {
      // Lengths can't have changed since they were checked, but knots and spans can.
      if (!kernel->unchecked(&arguments_[first])) return refuseSizes(context_, *kernel);
      continue;
    }
    JSValue* values = &held_[first];
    const JSValue result = JS_Call(context_, values[0], JS_UNDEFINED, static_cast<int>(count) - 1, values + 1);
    if (JS_IsException(result)) return result;
    JS_FreeValue(context_, result);
  }
  return JS_UNDEFINED;
}

}  // namespace upstage::script
