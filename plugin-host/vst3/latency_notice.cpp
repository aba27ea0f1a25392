#include "vst3/latency_notice.h"

#include <system_error>
#include <utility>

namespace upstage::vst3 {

using namespace Steinberg;
using namespace Steinberg::Vst;

void LatencyNotice::startRelay() {
  if (relay_.joinable()) return;
  stopping_ = false;
  try {
    relay_ = std::thread([this] {
      for (std::uint32_t seen = wakes_; !stopping_; seen = wakes_) {
        send();
        wakes_.wait(seen);
      }
    });
  } catch (const std::system_error& error) {
    reportToStandardError(std::string("Upstage will change its latency only when it is reloaded: ") + error.what());
  }
}

void LatencyNotice::stopRelay() {
  if (!relay_.joinable()) return;
  stopping_ = true;
  ++wakes_;
  wakes_.notify_one();
  relay_.join();
}

void LatencyNotice::setHandler(IComponentHandler* handler) {
  const std::scoped_lock lock(mutex_);
  handler_ = handler;
}

void LatencyNotice::send() {
  if (!instance_.latencyOutdated()) return;
  const std::scoped_lock lock(mutex_);
  if (handler_ == nullptr || std::exchange(sending_, true)) return;
  handler_->restartComponent(kLatencyChanged);
  sending_ = false;
}

void LatencyNotice::sendSoon() {
  const std::size_t wanted = instance_.latencyOutdated() ? instance_.parameters.latency() : kLatencyCount;
  if (std::exchange(relayed_, wanted) == wanted || wanted == kLatencyCount) return;
  ++wakes_;
  wakes_.notify_one();
}

}  // namespace upstage::vst3
