#pragma once

#include <functional>

#include "vst3/host_context.h"

namespace upstage::vst3 {

/// Calls a function on the main thread for as long as it lives, if there is a run loop. [main thread]
class Timer {
 public:
  Timer(const RunLoop& loop, Steinberg::Linux::TimerInterval intervalMs, std::function<void()> tick);
  ~Timer();
  Timer(const Timer&) = delete;
  Timer& operator=(const Timer&) = delete;

 private:
  struct Handler;

  /// Set if it took the timer.
  RunLoop loop_;
  Steinberg::IPtr<Handler> handler_;
};

}  // namespace upstage::vst3
