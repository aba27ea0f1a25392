#pragma once

#include <pluginterfaces/vst/ivsteditcontroller.h>

#include <atomic>
#include <mutex>
#include <thread>

#include "core/instance.h"

namespace upstage::vst3 {

/// Tells the host that the `latency` parameter asks for a new latency. The audio follows once the host has read it.
///
/// VST3 wants that said on the main thread, where hosts give the controller each new value. Ardour does so only while
/// a plugin's own editor is open, but takes the notice from any thread. So there a thread relays it from the audio.
class LatencyNotice {
 public:
  explicit LatencyNotice(const Instance& instance) : instance_(instance) {}
  ~LatencyNotice() { stopRelay(); }

  /// [main thread]
  void startRelay();
  void stopRelay();
  /// [main thread] The caller keeps the handler alive until it sets another.
  void setHandler(Steinberg::Vst::IComponentHandler* handler);
  /// [main thread]
  void send();

  /// [audio thread] Wakes the relay, if there is one.
  void sendSoon();

 private:
  const Instance& instance_;
  /// Recursive, because a host may call back into the plugin from the notice.
  std::recursive_mutex mutex_;
  Steinberg::Vst::IComponentHandler* handler_ = nullptr;
  bool sending_ = false;
  std::thread relay_;
  std::atomic<std::uint32_t> wakes_{0};
  std::atomic<bool> stopping_{false};
  /// [audio thread] The latency that the relay was last woken for, while the host hasn't read it.
  std::size_t relayed_ = kLatencyCount;
};

}  // namespace upstage::vst3
