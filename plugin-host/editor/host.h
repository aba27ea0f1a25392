#pragma once

#include "core/table_types.h"

namespace upstage::editor {

/// What the editor needs of a plugin format. [main thread] Parameters go by index, with plain values.
class Host {
 public:
  /// Every `changeEdit` lies between a `beginEdit` and an `endEdit` of its parameter.
  virtual void beginEdit(std::size_t index) = 0;
  virtual void changeEdit(std::size_t index, double value) = 0;
  virtual void endEdit(std::size_t index) = 0;
  /// What the control should show.
  virtual double shownValue(std::size_t index) const = 0;
  /// In pixels. If the host agrees, `Editor::resize` follows.
  virtual void requestSize(Size size) = 0;

 protected:
  ~Host() = default;
};

}  // namespace upstage::editor
