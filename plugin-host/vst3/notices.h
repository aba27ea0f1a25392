#pragma once

#include <pluginterfaces/base/smartpointer.h>
#include <pluginterfaces/vst/ivsteditcontroller.h>

#include <atomic>
#include <mutex>
#include <thread>

#include "core/instance.h"

namespace upstage::vst3 {

/// Tells the host that a state has changed the values, or that the `latency` parameter asks for a new latency. The
/// audio follows that parameter once the host has read the latency. Its engine is built before the notice goes out,
/// since a host may read the latency on the audio thread.
///
/// VST3 wants both said on the main thread, so news from any other waits for the next `send` there.
///
/// Ardour is the exception. It may never call on that thread, and version 7.3 hangs on a notice from inside a preset's
/// loading. But it reads the values again by itself, and takes a latency's notice from any thread, so one relays it.
class Notices {
 public:
  using Handler = Steinberg::IPtr<Steinberg::Vst::IComponentHandler>;

  explicit Notices(Instance& instance) : instance_(instance) {}
  ~Notices() { stopRelay(); }

  /// [main thread]
  void startRelay();
  void stopRelay();
  void setHandler(Handler handler);
  /// [main thread] VST3 has no way to ask which thread that is.
  void noteMainThread() { mainThread_ = std::this_thread::get_id(); }
  /// [any thread]
  bool onMainThread() const { return std::this_thread::get_id() == mainThread_; }

  /// [any thread but the audio's]
  Handler handler() const;

  /// [any thread]
  void noteNewValues() { valuesDue_ = !relaying_; }
  void noteLatencyRead();
  /// [any thread] Has the relay send what is due, or sends it if this is the main thread.
  void send();

  /// [audio thread] Wakes the relay if there is one. Otherwise true, once, when news or a spare engine waits for the
  /// main thread.
  bool needsMainThread();

 private:
  bool latencyDue() const;
  void restart();
  void wakeRelay();

  Instance& instance_;
  /// Never held during a call to the host, which has locks of its own.
  mutable std::mutex mutex_;
  Handler handler_;
  std::atomic<std::thread::id> mainThread_;
  /// [main thread] A host may call back into the plugin from a notice.
  bool sending_ = false;
  std::atomic<bool> valuesDue_{false};
  /// The latency that the host has been told of, and hasn't read yet.
  std::atomic<std::size_t> announced_{kTimingCount};
  /// The audio thread has asked for a `send`.
  std::atomic<bool> asked_{false};
  std::thread relay_;
  std::atomic<bool> relaying_{false};
  std::atomic<std::uint32_t> wakes_{0};
};

}  // namespace upstage::vst3
