#include "vst3/latency_notice.h"

#include <pluginterfaces/vst/ivsthostapplication.h>

#include <string_view>
#include <system_error>
#include <utility>

namespace upstage::vst3 {
namespace {

using namespace Steinberg;
using namespace Steinberg::Vst;

/// Mixbus is built on Ardour.
bool isArdour(FUnknown* host) {
  IHostApplication* application = nullptr;
  if (host == nullptr ||
      host->queryInterface(IHostApplication_iid, reinterpret_cast<void**>(&application)) != kResultOk) {
    return false;
  }
  String128 text{};
  application->getName(text);
  application->release();
  const std::u16string_view name(text, std::size(text));
  return name.starts_with(u"Ardour") || name.starts_with(u"Mixbus");
}

}  // namespace

void LatencyNotice::startRelayIfNeeded(FUnknown* host) {
  if (relay_.joinable() || !isArdour(host)) return;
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
