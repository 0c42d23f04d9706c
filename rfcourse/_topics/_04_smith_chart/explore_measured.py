"""Measured sweeps on the chart and beside it, in time, or fitted for their Q."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, ClassVar, TypeAlias

from rfcourse import InputError
from rfcourse.explore.authoring import (
    Caption,
    Choice,
    Explorer,
    Integer,
    Menu,
    Panel,
    Readout,
    Real,
    Scene,
    Switch,
    Upload,
    Value,
    as_positive,
    as_real,
    fmt,
)

from .measurement import (
    MOST_FILES,
    Measurement,
    indices,
    is_several,
    open_measurement,
    open_measurements,
    parameter_name,
    sample_path,
)
from .q_view import Choices, kind_of, q_scene
from .sweep_views import PLOTS, sweep_scene
from .time_view import time_scene
from .traces import Overlay, has, marked, shortened

if TYPE_CHECKING:
    from skrf import Network

    One: TypeAlias = str | PathLike[str] | IO[Any] | Network | None
    Given: TypeAlias = One | Iterable[One] | Mapping[str, One]

_VIEWS = {
    "magnitude": "magnitude and phase",
    "vswr": "VSWR",
    "impedance": "impedance",
    "group_delay": "group delay",
    "time": "time domain",
    "q": "Q of a resonance",
}
_PANELS: dict[str, tuple[str, ...]] = {view: ("chart", *plots) for view, plots in PLOTS.items()}
_PANELS |= {"time": ("step", "profile"), "q": ("chart", "magnitude", "resonance")}
_CABLE = str(Path(__file__).with_name("simulated_cable.s1p"))
_RING = sample_path("ring slot.s2p")


def _frequency(value: Any) -> float:
    f = as_real(value, "f")
    if f.ndim or f < 0:
        raise InputError(f"f must be one frequency in hertz, not {value!r:.60}.")
    return float(f)


def _time(value: Any) -> float:
    time = as_real(value, "time")
    if time.ndim:
        raise InputError(f"time must be one round trip in seconds, not {value!r:.60}.")
    return float(time)


def _band(value: Any) -> tuple[float, float]:
    ends = as_real(value, "band")
    if ends.shape != (2,) or ends[0] >= ends[1]:
        raise InputError(f"band must be (low, high) in hertz, not {value!r:.60}.")
    return float(ends[0]), float(ends[1])


def _places(value: Any) -> tuple[int, ...]:
    places = as_real(value, "A file's place").ravel().tolist()
    if not set(places) <= set(range(MOST_FILES)):
        raise InputError(f"A file's place counts from 0 to {MOST_FILES - 1}, not {value!r:.60}.")
    return tuple(sorted(set(map(int, places))))


def _place(value: Any) -> int:
    if len(places := _places(value)) != 1:
        raise InputError(f"marker_on must be one file's place, from 0, not {value!r:.60}.")
    return places[0]


def _reference(value: Any) -> float:
    z0 = as_positive(value, "z0")
    if z0.ndim:
        raise InputError("z0 must be one value for all ports. Use networks.renormalize for more.")
    return float(z0)


def _references(explorer: "Measured") -> dict[float, str]:
    values = sorted({0, 12.5, 25, 50, 75, 100, 200, 300, explorer.z0 or 0})
    return {z0: f"{z0:g} Ω" if z0 else "the file's own" for z0 in values}


def _parameter(explorer: "Measured") -> str | None:
    """The menu's name for the parameter: from ten ports up, S21 is S2,1."""
    wanted = indices(explorer.parameter)
    return next((p for p in explorer._overlay().parameters if indices(p) == wanted), None)


def _markable(explorer: "Measured") -> dict[int, str]:
    overlay = explorer._overlay()
    return {place: shortened(overlay.names[place], 32) for place in overlay.places}


def _switchable(explorer: "Measured") -> dict[int, str]:
    overlay = explorer._overlay()
    return {
        place: f"{'take off' if place in overlay.places else 'put back'} {shortened(name, 28)}"
        for place, name in enumerate(overlay.names)
    }


def _is_transmission(explorer: "Measured") -> bool:
    overlay = explorer._overlay()
    kinds = (kind_of(overlay, trace, explorer.kind) for trace in overlay.traces)
    return explorer.view == "q" and "transmission" in kinds


def _in_time(explorer: "Measured") -> bool:
    return bool(explorer.view == "time")


class Measured(Explorer):
    """Measurements, with a marker to drag: against frequency, in time, or fitted for their Q.

    `path_or_network` is a file's path or a `skrf.Network`, a list of up to 8 to overlay, or a dict
    of them by the names to show. With none it shows the measured antenna that scikit-rf installs.
    Files that you upload, or drop on the figure, are kept in the working folder.
    """

    panel_names = tuple(dict.fromkeys(name for names in _PANELS.values() for name in names))
    handle_names = ("f", "time")
    examples = (
        {"z0": 25, "view": "vswr"},
        {"path_or_network": [_RING, None], "view": "impedance"},
        {"path_or_network": _RING, "parameter": "S21", "view": "group_delay"},
        {"path_or_network": _CABLE, "view": "time"},
        {"path_or_network": _RING, "parameter": "S21", "view": "q", "kind": "transmission"},
    )
    extra_controls: ClassVar = {
        "parameter": Menu(
            "Show",
            lambda e: e._overlay().parameters,
            chosen=_parameter,
            when=lambda e: len(e._overlay().parameters) > 1 or not _parameter(e),
        ),
        "z0": Menu(
            "Reference",
            _references,
            chosen=lambda e: e.z0 or 0,
            act=lambda e, z0: e.update(z0=z0 or None),
        ),
        "marker_on": Menu(
            "Marker on",
            _markable,
            act=lambda e, place: e.update(**e._marker_on(e._files, place)),
            when=lambda e: len(e._overlay().places) > 1,
        ),
        "files": Menu(
            "Take off or put back…",
            _switchable,
            act=lambda e, place: e._switch(place),
            when=lambda e: len(e._files) > 1,
        ),
        "upload": Upload(
            "Open your own file",
            act=lambda e, path: e.update(path_or_network=path),
            more=lambda e, path: e._add(path),
            megabytes=250,
        ),
        "add": Upload(
            "Add files",
            act=lambda e, path: e._add(path),
            more=lambda e, path: e._add(path),
            megabytes=250,
            when=lambda e: e._given is not None,
        ),
    }

    view = Choice("magnitude", _VIEWS, "View", "What is drawn.", when=lambda e: e.panels is None)
    parameter = Value("S11", parameter_name, 'The S-parameter to show, such as "S21".')
    f = Value(
        None, _frequency, "The marker, in hertz; None for the deepest dip or peak.", unit="Hz"
    )
    z0 = Value(
        None, _reference, "Every port's new reference in ohms; None for the file's own.", unit="Ω"
    )
    marker_on = Value(0, _place, "Of several files, the one that has the marker, from 0.")
    hidden = Value((), _places, "Of several files, those that are taken off, from 0.")
    smoothing = Integer(
        1,
        1,
        100,
        "Smoothing",
        "The group delay is taken across this many points on each side.",
        when=lambda e: e.view == "group_delay",
    )
    time = Value(
        None, _time, "The marker's round trip; None for just after the largest change.", unit="s"
    )
    velocity_factor = Real(
        0.66,
        0.1,
        1,
        "Velocity factor",
        "The line's speed over that of light, which turns time into distance.",
        step=0.01,
        when=_in_time,
    )
    window = Choice(
        "hamming",
        {"rectangular": "rectangular"} | {w: w.title() for w in ("hamming", "hann", "blackman")},
        "Window",
        "The step response's window.",
        when=_in_time,
    )
    whole_range = Switch(
        False,
        "Whole range",
        "Show all the range, not only up to the last edge.",
        when=_in_time,
    )
    kind = Choice(
        "auto",
        ("auto", "reflection", "transmission", "notch"),
        "Kind",
        "The kind of resonator to fit; auto goes by the parameter, and by peaks or dips.",
        when=lambda e: e.view == "q",
    )
    bandwidths = Real(
        8,
        2,
        40,
        "Bandwidths",
        "About how many bandwidths are fitted, round the resonance nearest the marker.",
        step=1,
        when=lambda e: e.view == "q" and e.band is None,
    )
    band = Value(None, _band, "(low, high) in hertz, to fit that instead.", unit="Hz")
    thru_db = Real(
        0,
        -100,
        40,
        "Thru (dB)",
        "What a thru reads in a transmission resonator's place.",
        step=0.1,
        when=_is_transmission,
    )

    def __init__(self, path_or_network: "Given" = None, **parameters: Any) -> None:
        self._given = _held(path_or_network)
        self._files = open_measurements(self._given)
        self._last: Overlay | None = None
        super().__init__(**parameters)

    @property
    def path_or_network(self) -> "Given":
        """What is shown: a file's path or a Network, or a list or a dict of them."""
        return self._given

    @path_or_network.setter
    def path_or_network(self, given: Any) -> None:
        self.update(path_or_network=given)

    def update(self, **changes: Any) -> None:
        """Set several parameters and redraw once. If any of `changes` is refused, none is made."""
        if "path_or_network" not in changes:
            super().update(**changes)
            return
        given = _held(changes.pop("path_or_network"))
        fresh = {"f": None, "time": None, "band": None, "marker_on": 0}
        self._show(given, open_measurements(given), fresh | changes)

    def _show(self, given: Any, files: tuple[Measurement, ...], changes: dict[str, Any]) -> None:
        before = self._given, self._files
        self._given, self._files = given, files
        parameter = self.parameter if any(has(data, self.parameter) for data in files) else "S11"
        try:
            super().update(**{"parameter": parameter, "hidden": ()} | changes)
        except Exception:
            self._given, self._files = before
            raise

    def _add(self, path: str) -> None:
        """Overlay one more file. Those that were taken off make room for it."""
        places = self._overlay().places
        files = tuple(self._files[place] for place in places)
        if any(data.source == path for data in files):
            raise InputError(f"{path} is already shown.")
        if len(files) == MOST_FILES:
            raise InputError(f"There is no room for {path}: take a file off first.")
        files += (open_measurement(path),)
        given: Any = self._given
        if isinstance(given, Mapping):
            given = dict(item for place, item in enumerate(given.items()) if place in places)
            name = files[-1].name
            while name in given:
                name += "′"
            given[name], files[-1].name = path, name
        elif is_several(given):
            given = [*(given[place] for place in places), path]
        else:
            given = [given, path]
        self._show(given, files, self._marker_on(files, len(files) - 1))

    def _marker_on(self, files: tuple[Measurement, ...], place: int) -> dict[str, Any]:
        """The changes that move the marker to a file, at the same frequency if it has that."""
        sweep = files[place].f
        stays = self.f is not None and sweep[0] <= self.f <= sweep[-1]
        return {"marker_on": place, "f": self.f if stays else None}

    def _switch(self, place: int) -> None:
        hidden = set(self.hidden) ^ {place}
        left = [k for k in range(len(self._files)) if k not in hidden]
        moved = {} if self.marker_on in left or not left else self._marker_on(self._files, left[0])
        self.update(hidden=sorted(hidden), **moved)

    def _overlay(self) -> Overlay:
        wanted = self._files, self.hidden, self.parameter, self.z0
        if self._last is None or self._last.made_from != wanted:
            self._last = Overlay(*wanted)
        return self._last

    def arguments(self) -> dict[str, Any]:
        """Return the arguments that `code` writes, the files' paths first."""
        sources: Any = [data.source or None for data in self._files]
        if isinstance(self._given, Mapping):
            sources = dict(zip(map(str, self._given), sources, strict=True))
        elif not is_several(self._given):
            sources = sources[0]
        return ({"path_or_network": sources} if sources else {}) | super().arguments()

    def build(self) -> Scene:
        for name in self.panels or ():
            views = [view for view, names in _PANELS.items() if name in names]
            if views and self.view not in views:
                raise InputError(
                    f'The panel {name!r} is in view="{views[0]}". In view="{self.view}", choose '
                    f"from: {', '.join(_PANELS[self.view])}."
                )
        overlay = self._overlay()
        problems = overlay.said(overlay.problems)
        try:
            scene = self._scene(overlay)
        except InputError as error:
            return self._refusal(overlay, " ".join([*problems, str(error)]))
        main = marked(overlay.traces, self.marker_on)
        notes = [*problems, scene.note, *main.data.notes]
        if warned := [t.tag for t in overlay.traces if t is not main and t.data.notes]:
            notes.append(f"Put the marker on {' or '.join(warned)} to read that file's warnings.")
        references = {trace.z0 or complex(trace.data.z0[0, trace.i]) for trace in overlay.traces}
        if len(references) > 1 and self.z0 is None:
            notes.insert(0, "The files' own references differ: choose one Reference to compare.")
        reference = "the file's own Z_{0}" if self.z0 is None else f"{fmt.short(self.z0)} Ω"
        usual = f"Referred to {reference}. The arrows show rising frequency."
        return Scene(scene.panels, scene.readouts, " ".join(filter(None, notes)) or usual)

    def _scene(self, overlay: Overlay) -> Scene:
        place, view = self.marker_on, self.view
        if not overlay.traces:
            raise InputError("Choose another parameter under Show.")
        if view in ("vswr", "impedance", "time") and not overlay.is_reflection:
            raise InputError(
                f"This view is of a reflection, and {overlay.symbol} is a transmission. "
                "Choose S_{11} under Show."
            )
        if view == "time":
            speed = self.velocity_factor
            return time_scene(overlay, place, self.time, speed, self.window, self.whole_range)
        if view == "q":
            choices = Choices(self.kind, self.bandwidths, self.band, self.thru_db)
            return q_scene(overlay, place, self.f, choices)
        return sweep_scene(overlay, view, place, self.f, self.smoothing)

    def _refusal(self, overlay: Overlay, why: str) -> Scene:
        """In place of a view that no file can give, the reason."""
        text = f"This view cannot be drawn. {'The reason is below.' if self.explain else why}"
        names = [name for name in _PANELS[self.view] if self.shows(name)]
        panels = [
            Panel(name, [], 0, 1 + 1j, equal=False, aspect=12, column=0, zoomable=False)
            for name in names
        ]
        data = self._files[overlay.places[0]]
        if panels:
            panels[0].marks, panels[0].aspect = [Caption(text, corner="center")], 4
            panels[0].title = shortened(data.name) if len(overlay.places) == 1 else ""
        index = int(abs(data.f - (self.f or 0)).argmin())
        readouts = [
            Readout("f", "f", float(data.f[index]), lambda f: fmt.engineering(f, "Hz", 6)),
            Readout("file_z0", "file's Z_{0}", data.z0[index], data.reference_text(index)),
            *overlay.key({}),
        ]
        blank = set(self.readouts or ()) - {readout.name for readout in readouts}
        return Scene(panels, [*readouts, *(Readout(name, name) for name in sorted(blank))], why)


def _held(given: Any) -> Any:
    """A list or a dict of our own, which nobody else can change, or else what was given."""
    if isinstance(given, Mapping):
        return dict(given)
    return list(given) if is_several(given) else given
