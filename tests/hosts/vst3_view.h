#pragma once

#include <pluginterfaces/gui/iplugview.h>
#include <pluginterfaces/gui/iplugviewcontentscalesupport.h>

#include "view.h"
#include "vst3_objects.h"

struct RunLoop final : Owned<Linux::IRunLoop> {
  explicit RunLoop(int& timers) : timers(timers) {}

  tresult registerEventHandler(Linux::IEventHandler*, Linux::FileDescriptor) override { return kNotImplemented; }
  tresult unregisterEventHandler(Linux::IEventHandler* /*handler*/) override { return kNotImplemented; }
  tresult registerTimer(Linux::ITimerHandler* handler, Linux::TimerInterval /*milliseconds*/) override {
    timer = handler;
    ++timers;
    return kResultOk;
  }
  tresult unregisterTimer(Linux::ITimerHandler* /*handler*/) override {
    timer = nullptr;
    --timers;
    return kResultOk;
  }

  int& timers;
  Linux::ITimerHandler* timer = nullptr;
};

class Vst3View final : public View, private Owned<IPlugFrame> {
 public:
  Vst3View(IEditController& controller, int& timers, bool confirmsSize)
      : view_(controller.createView(ViewType::kEditor)), loop_(timers), confirmsSize_(confirmsSize) {
    if (view_ == nullptr) throw std::runtime_error("cannot create the editor");
    view_->setFrame(this);
  }

  ~Vst3View() override {
    view_->removed();
    view_->setFrame(nullptr);
    view_->release();
  }

  void setScale(double scale) override {
    IPlugViewContentScaleSupport* support = nullptr;
    view_->queryInterface(IPlugViewContentScaleSupport_iid, reinterpret_cast<void**>(&support));
    support->setContentScaleFactor(static_cast<float>(scale));
    support->release();
  }

  Pixels size() override {
    ViewRect rect;
    view_->getSize(&rect);
    return pixelsOf(rect);
  }

  void resize(Pixels wanted) override {
    ViewRect rect(0, 0, static_cast<int32>(wanted.width), static_cast<int32>(wanted.height));
    view_->checkSizeConstraint(&rect);
    if (window) window->resize(pixelsOf(rect));
    view_->onSize(&rect);
  }

  void open() override {
    if (view_->attached(window->handle(), kSystemNames.vst3Window) != kResultOk) {
      throw std::runtime_error("cannot show the editor");
    }
  }

  void tick() override {
    if (loop_.timer != nullptr) loop_.timer->onTimer();
  }

 private:
  static Pixels pixelsOf(const ViewRect& rect) {
    return {static_cast<std::uint32_t>(rect.getWidth()), static_cast<std::uint32_t>(rect.getHeight())};
  }

  tresult queryInterface(const TUID wanted, void** object) override {
    *object = FUnknownPrivate::iidEqual(wanted, Linux::IRunLoop_iid) ? &loop_ : nullptr;
    return *object != nullptr ? kResultOk : kNoInterface;
  }

  tresult resizeView(IPlugView* view, ViewRect* size) override {
    if (window) window->resize(pixelsOf(*size));
    return confirmsSize_ ? view->onSize(size) : kResultTrue;
  }

  IPlugView* view_;
  RunLoop loop_;
  bool confirmsSize_;
};
