#include "vst3/view.h"

#include <cstring>
#include <utility>

namespace upstage::vst3 {

View::View(Plugin& plugin, Instance& instance, bool inArdour)
    : plugin_(plugin), editor_(instance, *this), inArdour_(inArdour) {
  plugin_.addRef();
}

View::~View() {
  View::removed();
  plugin_.release();
}

tresult View::queryInterface(const TUID wanted, void** object) {
  using FUnknownPrivate::iidEqual;
  if (iidEqual(wanted, FUnknown_iid) || iidEqual(wanted, IPlugView_iid)) {
    *object = static_cast<IPlugView*>(this);
  } else if (iidEqual(wanted, IPlugViewContentScaleSupport_iid)) {
    *object = static_cast<IPlugViewContentScaleSupport*>(this);
  } else {
    *object = nullptr;
    return kNoInterface;
  }
  addRef();
  return kResultOk;
}

uint32 View::release() {
  const uint32 left = --references_;
  if (left == 0) delete this;
  return left;
}

tresult View::isPlatformTypeSupported(FIDString type) {
  using enum platform::WindowSystem;
  const auto system = platform::windowSystem();
  const FIDString own = system == win32   ? kPlatformTypeHWND
                        : system == cocoa ? kPlatformTypeNSView
                                          : kPlatformTypeX11EmbedWindowID;
  return type != nullptr && std::strcmp(type, own) == 0 ? kResultTrue : kResultFalse;
}

tresult View::setFrame(IPlugFrame* frame) {
  frame_ = frame;
  return kResultOk;
}

tresult View::attached(void* parent, FIDString type) {
  removed();
  if (isPlatformTypeSupported(type) != kResultTrue || !editor_.attach(reinterpret_cast<std::uintptr_t>(parent))) {
    return kResultFalse;
  }
  timer_.emplace(runLoopOf(frame_), editor::kTickMs, [this] { tick(); });
  if (timer_->running()) {
    editor_.show();
    limitDue_ = inArdour_ && platform::windowSystem() == platform::WindowSystem::x11;
  } else {
    editor_.fail("the host offers no timer");
  }
  return kResultOk;
}

tresult View::removed() {
  editor_.detach();
  timer_.reset();
  return kResultOk;
}

tresult View::getSize(ViewRect* size) {
  if (size == nullptr) return kInvalidArgument;
  *size = {0, 0, editor_.size().width, editor_.size().height};
  return kResultOk;
}

tresult View::onSize(ViewRect* size) {
  if (size == nullptr) return kInvalidArgument;
  hostSized_ = true;
  if (!tellingLimit_) editor_.resize({size->getWidth(), size->getHeight()});
  return kResultOk;
}

tresult View::checkSizeConstraint(ViewRect* size) {
  if (size == nullptr) return kInvalidArgument;
  const Size nearest = editor_.nearestSize({size->getWidth(), size->getHeight()});
  size->right = size->left + nearest.width;
  size->bottom = size->top + nearest.height;
  return kResultOk;
}

tresult View::setContentScaleFactor(ScaleFactor scale) {
  const Size former = editor_.size();
  if (!editor_.setScale(scale)) return kResultFalse;
  if (editor_.size() != former) requestSize(editor_.size());
  return kResultOk;
}

void View::requestSize(Size size) {
  const Size nearest = editor_.nearestSize(size);
  ViewRect rect(0, 0, nearest.width, nearest.height);
  hostSized_ = false;
  // Some hosts resize their window, and never call `onSize`. One that does may have chosen another size.
  if (frame_ != nullptr && frame_->resizeView(this, &rect) == kResultTrue && !hostSized_) onSize(&rect);
}

/// Ardour takes the size at which an editor opens as its smallest, so one that was saved large could never shrink.
/// It takes a new limit only from an editor that says it has a fixed size, and leaves the window as it is.
void View::tellArdourSmallestSize() {
  tellingLimit_ = true;
  requestSize({0, 0});
  tellingLimit_ = false;
}

void View::tick() {
  // The host may let go of the view from inside an edit.
  addRef();
  if (std::exchange(limitDue_, false)) tellArdourSmallestSize();
  plugin_.tick();
  editor_.tick();
  release();
}

}  // namespace upstage::vst3
