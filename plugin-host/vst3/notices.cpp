#include "vst3/notices.h"

#include <system_error>
#include <utility>

#include "platform/platform.h"

namespace upstage::vst3 {

using namespace Steinberg;
using namespace Steinberg::Vst;

void Notices::startRelay() {
  if (relaying_.exchange(true)) return;
  try {
    relay_ = std::thread([this] {
      for (std::uint32_t seen = wakes_; relaying_; seen = wakes_) {
        restart();
        platform::waitWhile(wakes_, seen);
      }
    });
  } catch (const std::system_error& error) {
    reportToStandardError(std::string("Upstage will change its latency only when it is reloaded: ") + error.what());
  }
}

void Notices::stopRelay() {
  if (!relaying_.exchange(false) || !relay_.joinable()) return;
  wakeRelay();
  relay_.join();
}

void Notices::wakeRelay() {
  ++wakes_;
  platform::wake(wakes_);
}

void Notices::setHandler(Handler handler) {
  noteMainThread();
  const std::scoped_lock lock(mutex_);
  std::swap(handler_, handler);
}

Notices::Handler Notices::handler() const {
  const std::scoped_lock lock(mutex_);
  return handler_;
}

void Notices::noteLatencyRead() {
  announced_ = kTimingCount;
  asked_ = false;
}

bool Notices::latencyDue() const { return instance_.latencyOutdated() && instance_.parameters.timing() != announced_; }

void Notices::send() {
  if (relaying_) {
    if (latencyDue()) wakeRelay();
  } else if (onMainThread() && !std::exchange(sending_, true)) {
    restart();
    sending_ = false;
  }
}

void Notices::restart() {
  const Handler host = handler();
  asked_ = false;
  instance_.prepareLatency();
  // A host that hasn't set its handler yet hasn't read the values either, so it needs no notice.
  int32 flags = valuesDue_.exchange(false) ? kParamValuesChanged : 0;
  if (!host) return;
  const std::size_t wanted = instance_.latencyOutdated() ? instance_.parameters.timing() : kTimingCount;
  if (announced_.exchange(wanted) != wanted && wanted != kTimingCount) flags |= kLatencyChanged;
  if (flags != 0) host->restartComponent(flags);
}

bool Notices::needsMainThread() {
  if (!(latencyDue() || valuesDue_ || instance_.hasSpareEngine()) || asked_.exchange(true)) return false;
  if (relaying_) wakeRelay();
  return !relaying_;
}

}  // namespace upstage::vst3
