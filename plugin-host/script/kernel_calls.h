// The kernels and the tapes (dsp-ts/kernels/tapes.ts), as functions of a script.
#pragma once

#include <quickjs.h>

#include <array>
#include <deque>
#include <vector>

#include "kernels/kernels.h"

namespace upstage::script {

/// False unless the value is a typed array with elements of this size.
bool readArray(JSContext* context, JSValueConst value, std::size_t elementBytes, kernels::Argument& array);

/// There is one for a context, which must outlive it.
class KernelCalls {
 public:
  KernelCalls(JSContext* context, const kernels::KernelSet& set);
  ~KernelCalls();
  KernelCalls(const KernelCalls&) = delete;
  KernelCalls& operator=(const KernelCalls&) = delete;

  /// New objects for the script: its `Kernels` and its `Tapes`.
  JSValue kernelsObject() const;
  JSValue tapesObject() const;

 private:
  struct Call {
    const kernels::Kernel* kernel;
    std::array<kernels::Argument, kernels::kMostArguments> arguments;
  };

  /// Neither list grows past the room that it was made with.
  struct Tape {
    std::vector<Call> calls;
    /// A reference to each argument, so that no array is freed under its call.
    std::vector<JSValue> held;
  };

  static KernelCalls& of(JSContext* context) { return *static_cast<KernelCalls*>(JS_GetContextOpaque(context)); }

  JSValue call(const kernels::Kernel& kernel, const JSValue* values);
  JSValue createTape();
  JSValue record(JSValueConst number);
  JSValue play(JSValueConst number);
  /// Null, with an exception for the script, if there is no such tape or one is recording.
  Tape* findTape(JSValueConst number);
  void erase(Tape& tape);
  JSValue refuseSizes(const kernels::Kernel& kernel);

  JSContext* context_;
  const kernels::KernelSet& set_;
  std::deque<Tape> tapes_;
  Tape* recording_ = nullptr;
};

}  // namespace upstage::script
