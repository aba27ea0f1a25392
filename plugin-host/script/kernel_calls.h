// The kernels and the tapes (dsp-ts/kernels/tapes.ts), as functions of a script.
#pragma once

#include <quickjs.h>

#include <deque>

#include "kernels/kernels.h"
#include "script/tape.h"

namespace upstage::script {

/// False unless the value is a typed array with elements of this size.
bool readArray(JSContext* context, JSValueConst value, std::size_t elementBytes, kernels::Argument& array);

/// There is one for a context, which must outlive it.
class KernelCalls {
 public:
  KernelCalls(JSContext* context, const kernels::KernelSet& set);
  ~KernelCalls() = default;
  KernelCalls(const KernelCalls&) = delete;
  KernelCalls& operator=(const KernelCalls&) = delete;

  /// New objects for the script: its `Kernels` and its `Tapes`.
  JSValue kernelsObject() const;
  JSValue tapesObject() const;

 private:
  static KernelCalls& of(JSContext* context) { return *static_cast<KernelCalls*>(JS_GetContextOpaque(context)); }

  JSValue call(const kernels::Kernel& kernel, const JSValue* values);
  JSValue createTape(JSValueConst calls);
  JSValue measure(JSValueConst body);
  JSValue record(JSValueConst number);
  JSValue mark();
  JSValue play(const JSValue* values);
  JSValue callUntaped(JSValue* values);
  /// Null, with an exception for the script, if there is no such tape, if it is busy, or if one records.
  Tape* findTape(JSValueConst number);

  JSContext* context_;
  const kernels::KernelSet& set_;
  std::deque<Tape> tapes_;
  Tape* recording_ = nullptr;
  /// While a function is measured, its calls are counted here and not made.
  Tape::Size* measured_ = nullptr;
};

}  // namespace upstage::script
