// The API's messages, as far as the page reads them. Times are RFC 3339. This file is only for type checkers.

/**
 * @typedef {{reason: string, message: string, severity: string, message_id: string}} Warning
 * @typedef {{temperature_c?: number, wind_speed_m_s: number, wind_angle_deg: number}} Weather
 * @typedef {{position: number, car_number: string, dangerous: boolean, no_hump: boolean,
 *   handle_with_care: boolean, faulty: boolean, marks: string[]}} Car
 * @typedef {{train_id: string, train_number: string, phase: string, track: string, cars: number,
 *   arrival_time?: string, ready_time?: string, ready_reported: boolean, ready_follows: boolean,
 *   humping_start_time?: string, override_regime: string, override_reason: string, frozen_regime: string,
 *   has_consist: boolean, restricted_cars: Car[], doubt: string, second_track: string, priority: number, hump_next: boolean,
 *   used_regime: string, likely_twin_id: string}} Train
 * @typedef {{train_id: string, source: string, event_id: string, kind: string, time: string, withdrawn: boolean,
 *   misdated: boolean}} ListedReport
 * @typedef {{train_id: string, train_number: string, humping_finish_time: string, dwell_min?: number, advised_regime: string,
 *   used_regime: string, overridden: boolean}} ShiftTrain
 * @typedef {{start_time: string, end_time: string, trains: ShiftTrain[], followed_trains: number, departed_trains: number,
 *   mean_dwell_min?: number, baseline_regime: string, estimated_saving?: number, warnings: Warning[]}} Shift
 * @typedef {{regime: string, hump_time_min: number, extra_cost?: {mean: number}}} Alternative
 * @typedef {{first_car: number, cars: number, track: string, speed_m_s: number, set_out: boolean, careful: boolean}} Cut
 * @typedef {{number: number, train_id: string, train_number: string, regime: string, crest: string, speed_m_s: number,
 *   basis: string, reason: string, explanation?: Warning, queue_length: number, policy_regime: string, used_consist: boolean,
 *   used_weather: boolean, alternatives: Alternative[], cuts: Cut[], frozen?: {number: number}, warnings: Warning[],
 *   create_time: string, clock_time?: string, yard_etag: string, safety_check: string, weather_time?: string,
 *   unsafe_regimes: {regime: string}[]}} Advice
 * @typedef {{trains: Train[], expected_trains: Train[], queue_length: number, advice?: Advice, next_train_id: string,
 *   clock_time?: string, real_time: boolean, weather?: Weather, tracks: number, warnings: Warning[],
 *   weather_time?: string, closure?: {end_time?: string, reason: string}}} State
 * @typedef {{state?: State, read_time: string, heartbeat_s: number}} Update
 * @typedef {{name: string, crest: string, speed_m_s: number}} Regime
 * @typedef {{etag: string, time_zone: string, track_names: string[], model: {regimes: Regime[]},
 *   hump_assumptions?: {rates?: {currency: string}, weather?: Weather}}} Settings
 */

export {};
