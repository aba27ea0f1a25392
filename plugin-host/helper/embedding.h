#pragma once

#include <gtk/gtk.h>

namespace upstage::helper {

/// A GTK window that lives in the plugin's pane, and shares the keyboard with the host.
class Embedding {
 public:
  Embedding(GtkWidget* content, unsigned long pane, unsigned long hostWindow);

  void resize(int width, int height);
  void show() { gtk_widget_show_all(window_); }
  /// Only while the user types text is the space bar the page's.
  void setTyping(bool typing) { typing_ = typing; }

 private:
  static gboolean onKey(GtkWidget* window, GdkEventKey* key, Embedding* self);
  static gboolean onClick(GtkWidget* content, GdkEventButton* click, Embedding* self);
  void passToHost(const GdkEventKey& key) const;

  GtkWidget* window_;
  unsigned long hostWindow_;
  bool typing_ = false;
};

}  // namespace upstage::helper
