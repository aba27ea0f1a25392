// What a host tells of itself through the context that it gives the factory and each plugin.
#pragma once

#include <pluginterfaces/base/smartpointer.h>
#include <pluginterfaces/gui/iplugview.h>

namespace upstage::vst3 {

using RunLoop = Steinberg::IPtr<Steinberg::Linux::IRunLoop>;

/// Also true for the hosts that are built on it.
bool isArdour(Steinberg::FUnknown* context);

/// Null in hosts that have a run loop only for an open editor.
RunLoop runLoopOf(Steinberg::FUnknown* context);

}  // namespace upstage::vst3
