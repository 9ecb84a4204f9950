"""Uses Xlib to imitate a desktop and a file manager: setting the DPI, closing a window, and dragging files onto it."""
import ctypes as c
import time

X = c.CDLL("libX11.so.6")
X.XOpenDisplay.restype = c.c_void_p
X.XDefaultRootWindow.restype = X.XCreateSimpleWindow.restype = X.XInternAtom.restype = c.c_ulong
# These are X event types, from X.h.
SELECTION_REQUEST = 30
SELECTION_NOTIFY = 31
CLIENT_MESSAGE = 33
Event = c.c_long * 24  # An XEvent is a union that is padded to 24 longs.


class Desktop:
    """A connection to the X display with the given name."""

    def __init__(self, name):
        self.display = c.c_void_p(X.XOpenDisplay(name.encode()))
        self.root = self.call("XDefaultRootWindow")

    def call(self, name, *arguments):
        """Calls an Xlib function, with the display as its first argument."""
        return getattr(X, name)(self.display, *[c.c_long(a) if isinstance(a, int) else a for a in arguments])

    def close(self):
        self.call("XCloseDisplay")

    def atom(self, name):
        return self.call("XInternAtom", name.encode(), 0)

    def set_property(self, window, name, kind, text):
        """Sets a window's property to a string."""
        # The format is 8 bits per item, and mode 0 is PropModeReplace.
        self.call("XChangeProperty", window, name, kind, 8, 0, text.encode(), len(text.encode()))
        self.call("XSync", 0)

    def send(self, window, kind, *fields):
        """Sends an event of the type `kind` to a window. `fields` are the event's members after its window."""
        # The zeros mean no propagation and no event mask. In the event, they are its serial, send_event and display.
        self.call("XSendEvent", window, 0, 0, Event(kind, 0, 0, 0, window, *fields))
        self.call("XFlush")

    def set_dpi(self, dpi):
        self.set_property(self.root, self.atom("RESOURCE_MANAGER"), self.atom("STRING"), f"Xft.dpi: {dpi}\n")

    def ask_to_close(self, window):
        """Sends the message that a window manager sends when the close button is clicked."""
        # 32 is the message's format, in bits per item.
        self.send(window, CLIENT_MESSAGE, self.atom("WM_PROTOCOLS"), 32, self.atom("WM_DELETE_WINDOW"))

    def drop_and_vanish(self, window):
        """Starts a drag from a destroyed window, as if the file manager had closed. Replying causes an X error."""
        # The source is a window of one pixel at (0, 0), with no border.
        source = self.call("XCreateSimpleWindow", self.root, 0, 0, 1, 1, 0, 0, 0)
        self.call("XDestroyWindow", source)
        # The top byte of XdndEnter's first item is the protocol version, 5.
        for name, data in [("XdndEnter", [5 << 24, self.atom("text/uri-list")]), ("XdndPosition", [0, 0, 0, 0])]:
            self.send(window, CLIENT_MESSAGE, self.atom(name), 32, source, *data)

    def drop(self, window, path, x, y):
        """Drops a file on the window at the screen position (x, y), using version 5 of the XDND protocol."""
        source = self.call("XCreateSimpleWindow", self.root, 0, 0, 1, 1, 0, 0, 0)
        self.call("XSetSelectionOwner", self.atom("XdndSelection"), source, 0)
        for name, data in [("XdndEnter", [5 << 24, self.atom("text/uri-list")]),
                           ("XdndPosition", [0, x << 16 | y, 0, self.atom("XdndActionCopy")]), ("XdndDrop", [])]:
            self.send(window, CLIENT_MESSAGE, self.atom(name), 32, source, *data)
        event = Event()
        # Wait up to 90 seconds for the window to request the file's URI.
        for _ in range(900):
            if not self.call("XCheckTypedEvent", SELECTION_REQUEST, event):
                time.sleep(0.1)
                continue
            # These are the members of an XSelectionRequestEvent. `name` is the property in which to put the reply.
            requestor, selection, target, name, stamp = event[5:10]
            self.set_property(requestor, name, target, path.as_uri() + "\r\n")
            return self.send(requestor, SELECTION_NOTIFY, selection, target, name, stamp)
        raise TimeoutError("the window did not ask for the file")
