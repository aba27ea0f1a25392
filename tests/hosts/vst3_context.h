// How a VST3 host introduces itself.
#pragma once

#include <pluginterfaces/vst/ivsthostapplication.h>

#include "vst3_view.h"

struct Context final : Owned<IHostApplication> {
  tresult queryInterface(const TUID wanted, void** object) override {
    *object = nullptr;
    if (FUnknownPrivate::iidEqual(wanted, IHostApplication_iid)) *object = this;
    if (FUnknownPrivate::iidEqual(wanted, Linux::IRunLoop_iid)) *object = loop;
    return *object != nullptr ? kResultOk : kNoInterface;
  }

  tresult getName(String128 text) override {
    *std::copy(name.begin(), name.end(), text) = 0;
    return kResultOk;
  }

  tresult createInstance(TUID /*classId*/, TUID /*wanted*/, void** /*object*/) override { return kNotImplemented; }

  std::string name;
  Linux::IRunLoop* loop = nullptr;
};
