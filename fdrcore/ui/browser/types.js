// What Python and the browser say to each other. ui/figure.py is the other side.

/**
 * @typedef {object} Mounting What Streamlit gives a component, at first and whenever data or theme change.
 * @property {Uint8Array} data
 * @property {HTMLElement} parentElement
 * @property {(name: string, value: unknown) => void} setStateValue
 */

/** @typedef {Record<string, any>} Settings Plotly's, or a trace. */
/** @typedef {{data: Settings[], layout: Settings}} Figure */
/** @typedef {Record<string, unknown>} Values Controls' values, by name. */

/**
 * @typedef {object} Picture
 * @property {Figure} figure
 * @property {string} headline
 * @property {string} caption
 * @property {string} status
 * @property {number} progress
 * @property {string} model
 */

/**
 * @typedef {object} SliderSpec
 * @property {string} name
 * @property {string} label
 * @property {string} help
 * @property {number} value
 * @property {number[]} stops
 * @property {boolean} locked
 * @property {number} playRate Stops a second, or 0 for no Play button.
 * @property {string[] | null} texts One for each stop. Without them, a value can also be typed.
 */

/**
 * @typedef {object} HandlesSpec Points of a curve, which move up and down and never fall from left to right.
 * @property {string} name
 * @property {number[]} value Their heights, in units.
 * @property {number} unit On the y axis.
 * @property {number} highest In units.
 * @property {number[]} x
 * @property {string[]} labels
 * @property {string} colour
 */

/**
 * @typedef {object} Frame A picture, and where the controls stand in it: one may follow another.
 * @property {Picture} picture
 * @property {{positions: Values, handles?: HandlesSpec | null}} controls
 */

/**
 * @typedef {object} Reply
 * @property {number | null} answers The id of the latest request that Python has seen.
 * @property {string} session Changes when the server has lost the visitor, and starts afresh from the link.
 * @property {Values} moved The unreleased values that the picture is for.
 * @property {Picture} picture
 * @property {SliderSpec[]} sliders
 * @property {HandlesSpec | null} handles
 * @property {string} fault Why a value was refused.
 * @property {string} context Changes when a setting other than the figure's own does.
 * @property {string} ahead Empty if no frames are sent. Otherwise it changes when those sent no longer hold.
 * @property {boolean} preload Whether to fetch every slider's frames before any is touched.
 * @property {[Values, Picture, Frame["controls"]][]} frames
 * @property {string} name
 * @property {string} alt
 * @property {string[]} plotly Where to load it from.
 */

/**
 * @typedef {object} Request
 * @property {"preview" | "keep" | "release" | "sharpen" | "stop" | "ahead" | "preload"} kind Both "keep" and
 *   "release" keep the values. "keep" is answered as quickly as a preview; "release" runs the page. "ahead" is
 *   a preview that nobody waits for, and "preload" wants its frames final.
 * @property {Values} [moved]
 * @property {Values[]} [frames] The most wanted first.
 */

/**
 * @typedef {object} Gestures What a control reports.
 * @property {(name: string, value: unknown) => void} move
 * @property {() => void} release
 * @property {() => boolean} isDrawn Whether the picture has caught up with the controls.
 */

export {};
