// A list of calls that can be made again without the script. See dsp-ts/kernels/tapes.ts.
#pragma once

#include <quickjs.h>

#include <span>
#include <vector>

#include "kernels/kernels.h"

namespace upstage::script {

/// Throws a RangeError in the script.
JSValue refuseSizes(JSContext* context, const kernels::Kernel& kernel);

/// Only its constructor allocates.
class Tape {
 public:
  struct Size {
    std::size_t calls = 0;
    std::size_t arguments = 0;

    /// The `calls` that a tape must be made with, to hold this much.
    std::size_t room() const;
  };

  Tape(JSContext* context, std::size_t calls);
  ~Tape() { erase(); }
  Tape(const Tape&) = delete;
  Tape& operator=(const Tape&) = delete;

  std::size_t length() const { return calls_.size(); }
  void erase();

  /// Notes a kernel's call, with the `arguments` that were read from its `values`. Without a kernel, the first value
  /// is a function of the script that takes the others. False if the tape is full.
  bool note(const kernels::Kernel* kernel, std::span<const JSValue> values, const kernels::Argument* arguments);

  /// Makes the calls from one place up to another. Gives undefined, or the script's exception.
  JSValue play(std::size_t from, std::size_t to);

  /// True while it plays or waits for a function of the script, which must not erase it.
  bool busy = false;

 private:
  struct Call {
    const kernels::Kernel* kernel;
    /// Its part of the two lists below.
    std::uint32_t first;
    std::uint32_t count;
  };

  JSContext* context_;
  std::vector<Call> calls_;
  std::vector<kernels::Argument> arguments_;
  /// A reference to each argument, so that no array is freed under its call.
  std::vector<JSValue> held_;
};

}  // namespace upstage::script
