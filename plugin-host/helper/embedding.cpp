#include "helper/embedding.h"

#include <gdk/gdkx.h>

#include <initializer_list>

namespace upstage::helper {
namespace {

/// Shift, Lock, Control and the five others. GDK adds bits of its own above them.
constexpr unsigned kModifierBits = 0xFF;

Display* display() { return gdk_x11_get_default_xdisplay(); }

Window idOf(GtkWidget* widget) { return gdk_x11_window_get_xid(gtk_widget_get_window(widget)); }

}  // namespace

// Not a GtkPlug: that waits for XEmbed messages before it takes the focus, and most hosts send none.
Embedding::Embedding(GtkWidget* content, unsigned long pane, unsigned long hostWindow)
    : window_(gtk_window_new(GTK_WINDOW_TOPLEVEL)), hostWindow_(hostWindow) {
  gtk_window_set_decorated(GTK_WINDOW(window_), FALSE);
  gtk_window_set_title(GTK_WINDOW(window_), "Upstage");
  gtk_container_add(GTK_CONTAINER(window_), content);
  gtk_widget_realize(window_);
  // No window manager sees this window, so none would confirm its frames.
  gdk_x11_window_set_frame_sync_enabled(gtk_widget_get_window(window_), FALSE);
  XReparentWindow(display(), idOf(window_), pane, 0, 0);
  gtk_widget_grab_focus(content);
  g_signal_connect(window_, "key-press-event", G_CALLBACK(onKey), this);
  g_signal_connect(content, "button-press-event", G_CALLBACK(onClick), this);
}

void Embedding::resize(int width, int height) { gtk_window_resize(GTK_WINDOW(window_), width, height); }

/// WebKit claims each key at first, and offers it again if the page hasn't used it.
gboolean Embedding::onKey(GtkWidget* window, GdkEventKey* key, Embedding* self) {
  const bool transport = key->keyval == GDK_KEY_space && !self->typing_;
  const bool unused = transport || gtk_window_propagate_key_event(GTK_WINDOW(window), key) == FALSE;
  if (transport || (unused && !self->typing_ && key->is_modifier == 0)) self->passToHost(*key);
  return TRUE;
}

gboolean Embedding::onClick(GtkWidget* /*content*/, GdkEventButton* click, Embedding* self) {
  GdkDisplay* shown = gdk_display_get_default();
  gdk_x11_display_error_trap_push(shown);
  XSetInputFocus(display(), idOf(self->window_), RevertToParent, click->time);
  gdk_x11_display_error_trap_pop_ignored(shown);
  return FALSE;
}

void Embedding::passToHost(const GdkEventKey& key) const {
  for (const int type : {KeyPress, KeyRelease}) {
    XEvent event{};
    event.xkey.type = type;
    event.xkey.window = hostWindow_;
    event.xkey.root = DefaultRootWindow(display());
    event.xkey.time = key.time;
    event.xkey.state = key.state & kModifierBits;
    event.xkey.keycode = key.hardware_keycode;
    event.xkey.same_screen = True;
    XSendEvent(display(), hostWindow_, True, type == KeyPress ? KeyPressMask : KeyReleaseMask, &event);
  }
  XFlush(display());
}

}  // namespace upstage::helper
