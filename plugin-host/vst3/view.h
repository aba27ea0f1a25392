#pragma once

#include <pluginterfaces/gui/iplugview.h>
#include <pluginterfaces/gui/iplugviewcontentscalesupport.h>

#include "editor/editor.h"
#include "vst3/plugin.h"

namespace upstage::vst3 {

/// The editor, embedded in the host's window. It keeps its plugin alive. [main thread]
class View final : public IPlugView, public IPlugViewContentScaleSupport, private editor::Host {
 public:
  View(Plugin& plugin, Instance& instance, bool inArdour);

  tresult PLUGIN_API queryInterface(const TUID wanted, void** object) override;
  uint32 PLUGIN_API addRef() override { return ++references_; }
  uint32 PLUGIN_API release() override;

  tresult PLUGIN_API isPlatformTypeSupported(FIDString type) override;
  tresult PLUGIN_API setFrame(IPlugFrame* frame) override;
  tresult PLUGIN_API attached(void* parent, FIDString type) override;
  tresult PLUGIN_API removed() override;
  tresult PLUGIN_API getSize(ViewRect* size) override;
  tresult PLUGIN_API onSize(ViewRect* size) override;
  tresult PLUGIN_API canResize() override { return tellingLimit_ ? kResultFalse : kResultTrue; }
  tresult PLUGIN_API checkSizeConstraint(ViewRect* size) override;
  tresult PLUGIN_API setContentScaleFactor(ScaleFactor scale) override;

  // The web view gets its input from the system, so whatever comes this way stays the host's.
  tresult PLUGIN_API onWheel(float /*distance*/) override { return kResultFalse; }
  tresult PLUGIN_API onKeyDown(char16, int16, int16) override { return kResultFalse; }
  tresult PLUGIN_API onKeyUp(char16, int16, int16) override { return kResultFalse; }
  tresult PLUGIN_API onFocus(TBool /*focused*/) override { return kResultOk; }

 private:
  ~View();

  void beginEdit(std::size_t index) override { plugin_.beginEdit(index); }
  void changeEdit(std::size_t index, double value) override { plugin_.changeEdit(index, value); }
  void endEdit(std::size_t index) override { plugin_.endEdit(index); }
  double shownValue(std::size_t index) const override { return plugin_.shownValue(index); }
  void requestSize(Size size) override;
  void tellArdourSmallestSize();
  void tick();

  std::atomic<uint32> references_{1};
  Plugin& plugin_;
  editor::Editor editor_;
  bool inArdour_;
  bool limitDue_ = false;
  bool tellingLimit_ = false;
  /// `onSize` has come since the last request.
  bool hostSized_ = false;
  IPlugFrame* frame_ = nullptr;
  std::optional<Timer> timer_;
};

}  // namespace upstage::vst3
