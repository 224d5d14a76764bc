// SPDX-License-Identifier: GPL-2.0-only
// A picture full of detail fades away, and leaves that of scene.c.
import QtQuick

Window {
    id: window
    visibility: Window.FullScreen

    Grid {
        columns: 2
        Repeater {
            model: ["#ff0000", "#00ff00", "#0000ff", "#ffffff"]
            Rectangle { width: window.width / 2; height: window.height / 2; color: modelData }
        }
    }

    Image {
        source: "file:///tmp/film-00.ppm"
        SequentialAnimation on opacity {
            PauseAnimation { duration: 1500 }
            NumberAnimation { to: 0; duration: 2500 }
        }
    }
}
