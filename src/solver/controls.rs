//! The tuned numbers of the solver, each with its reason.
//!
//! "Of the tolerance" means that a number is multiplied by [`Settings::tolerance`](super::Settings).
//! Lengths along the path are measured against the sizes that it reaches, so a whole path is a few units long.

// The law and the line as the cells see them.

/// Beyond this a case is more likely a slip in units than a need.
pub(super) const MAX_CELLS: usize = 1_000_000;
/// The cap on the law's slope, as a share of the slope at which the scheme starts to oscillate.
pub(super) const CAP_SHARE: f64 = 0.9;
/// A drop becomes a ramp over this share of its slip: far within any tolerance, and far above rounding.
pub(super) const DROP_WIDTH: f64 = 1e-7;
/// The bottom of a valley before a jump is raised to this, in units of the stress that the cap loses there.
/// A lower one lets the front run back, and a higher one adds more energy than the cap takes.
pub(super) const VALLEY_FLOOR: f64 = 0.13;
/// Of the tolerance: the flat bottom of a valley of zero stress, over the piece after it.
pub(super) const VALLEY_WIDTH: f64 = 0.01;
/// Steps land on all corners of a law with no more pieces than this. A longer one is a curve or a measurement.
pub(super) const FEW_PIECES: usize = 24;
/// On a law of many pieces, steps land only on the corners that stand out by this share of its peak.
pub(super) const RIPPLE_HEIGHT: f64 = 0.25;
/// Steps land on the edges of all zones if there are no more than this.
pub(super) const FEW_REGIONS: usize = 24;
/// Among more, an edge is passed over if the bond that it adds or takes is below this share of the line. The
/// limit on a chord's deviation still finds what it does to the path.
pub(super) const SLIGHT_EDGE: f64 = 0.02;
/// A measured law with more turns than this is thinned to as many ranges, which a path follows in 0.1 s.
pub(super) const THINNED_PIECES: usize = 1000;
/// Of the tolerance: the error up to which a law is thinned without need.
pub(super) const THINNING_SHARE: f64 = 0.4;
/// A law with more turns than this would take seconds, and is thinned whatever that costs.
pub(super) const MOST_TURNS: usize = 6000;
/// The error is this many times that of the largest bump left out: narrower ones are as large, and add up.
pub(super) const THINNING_SAFETY: f64 = 6.0;
/// Of the tolerance: the slip of a rigid anchor at its peak, over the stretch of the line under that force.
pub(super) const ANCHOR_GIVE: f64 = 0.005;
/// A fixed end is a spring this much stiffer than the line, so that its slip is below rounding.
pub(super) const FIXED_END: f64 = 1e18;
/// A share of the line's stiffness that ties it to the ground, in the derivatives alone. Bond that has
/// all let go would otherwise leave them singular.
pub(super) const GROUNDING: f64 = 1e-12;
/// Of the tolerance: the two imperfections. Each is as large as the estimate can spare, since the
/// steps that resolve one shrink with it.
pub(super) const IMPERFECTION_AT_SUPPORT: f64 = 0.2;
pub(super) const IMPERFECTION_SLOPE: f64 = 0.02;

// Materials.

/// A node within this share of its largest slip or force counts as loading; the rest is rounding.
pub(super) const AT_LIMIT: f64 = 1e-9;
/// In planning a step, a node has left its largest slip or its friction only by this share, which is well
/// above what a converged state may be off.
pub(super) const OFF_LIMIT: f64 = 1e-6;
/// Friction slides once its trial stress is this share above the limit, so that rounding does not decide.
pub(super) const SLIDING_MARGIN: f64 = 1e-8;
/// Friction sticks with the steepest secant from this share of the law's slip on. That of a power law has no bound.
pub(super) const LEAST_SECANT_SLIP: f64 = 1e-6;
/// Of the tolerance: the rise of a yield plateau, by which the force tells the strain on it.
pub(super) const PLATEAU_RISE: f64 = 0.1;
/// A bar that has flowed does so again this share below its plastic load. Friction that has once carried that load
/// slides back under just the same, and with the least hardening the bar would go first.
pub(super) const FLOWS_AGAIN: f64 = 1e-6;
/// A bar gets strain-based cells once bond at rest would leave it this share of its yield force.
pub(super) const NEAR_YIELD: f64 = 0.95;
/// From this share of the yield force on, the defects no longer tell the error of strain-based cells.
pub(super) const AT_YIELD: f64 = 0.999;
/// The equations divide by the strain factor, so it never quite reaches zero.
pub(super) const LEAST_STRAIN_FACTOR: f64 = 1e-6;

// Newton's method.

/// A shorter step is cheaper than more iterations than this.
pub(super) const MOST_ITERATIONS: usize = 40;
/// After this many iterations in a row that bring no smaller correction, a step has failed.
pub(super) const MOST_IDLE_ITERATIONS: usize = 4;
/// A line search ends once the work is within this share of its first value (Crisfield 1991, §9.2).
pub(super) const LINE_SEARCH_SLACK: f64 = 0.5;
/// Enough to shorten a correction by all the digits that there are.
pub(super) const LINE_SEARCH_TRIALS: i32 = 30;
/// A correction within the tolerance is the last, but none above this is. The materials are those of before
/// the last correction, and would be too far off.
pub(super) const COARSEST_PRECISION: f64 = 3e-5;
/// The largest last correction where materials are remembered, so that their errors would add up.
pub(super) const MEMORY_PRECISION: f64 = 1e-6;
/// The largest last correction under a law with a valley of zero stress, where an error picks the wrong side.
pub(super) const VALLEY_PRECISION: f64 = 1e-9;

// Fronts and corners.

/// A move of fewer cells is simply added: carrying the fields would blur them more than it helps.
pub(super) const LEAST_SHIFT: f64 = 2.0;
/// In one move, bond between two fronts may lengthen by this many times its length and keep its shape.
pub(super) const MOST_STRETCH: f64 = 2.0;
/// In one move, bond between two fronts may shorten by this share, so that they never cross.
pub(super) const MOST_SQUEEZE: f64 = 0.97;
/// A step lands this share beyond a corner, to get the tangent that leaves it. It is well within a drop's ramp.
pub(super) const BEYOND_CORNER: f64 = 5e-9;
/// A corner that a shrinking slip heads for counts as this much farther off, so that a growing one goes first.
pub(super) const SHRINKING_RANK: f64 = 3.0;
/// In choosing the slip that changes fastest, no slip counts as less than this share of the law's, or bond at rest would win.
pub(super) const SMALL_SLIP: f64 = 0.05;
/// The least slip can be prescribed if it moves by this share of the fastest; in a long joint it is at rest.
pub(super) const SLOWEST_LEAST: f64 = 1e-4;
/// The displacement or the load can be prescribed if it makes up this share of the unit tangent.
pub(super) const SLOWEST_OVERALL: f64 = 0.1;

// Steps.

/// How far the path may stray from the straight line between two points: about a line's width in a plot.
pub(super) const CHORD_DEVIATION: f64 = 2.2e-3;
/// The tangents at the ends of a longer step vouch for too little of it.
pub(super) const LONGEST_CHORD: f64 = 0.27;
/// The first step is short enough to be accepted on most paths, and two steps from the longest.
pub(super) const FIRST_STEP: f64 = 0.1;
/// A shorter step is lost in the ramp of a drop.
pub(super) const LEAST_STEP: f64 = 1e-7;
/// A step is at most this many times the one before. Faster growth is paid for in rejections.
pub(super) const MOST_GROWTH: f64 = 3.0;
/// The growth of the next step after one in which Newton's method failed, since it may soon fail again.
pub(super) const GROWTH_AFTER_FAILURE: f64 = 1.5;
/// A step is sized to be this share of the coarsest that would do, so that few are rejected.
pub(super) const AIMED_COARSENESS: f64 = 0.75;
/// A step that was too coarse is tried again at this share of the coarsest that would do.
pub(super) const RETRIED_COARSENESS: f64 = 0.7;
/// The shortest step, or one over the snap of a cell, is accepted up to this coarseness, since no shorter one would do better.
pub(super) const SHORTEST_COARSENESS: f64 = 3.0;
/// A step in which Newton's method has failed is tried again at this share of its length.
pub(super) const SHRINK: f64 = 0.35;
/// A step that was too coarse is cut to this share at most, so that the tries soon end.
pub(super) const LEAST_SHRINK: f64 = 0.8;
/// A step that was cut short tells how long one could be only if it has this coarseness.
pub(super) const TELLING_COARSENESS: f64 = 0.5;
/// One bad try shrinks the wanted step to no less than this share, since its cause may be local.
pub(super) const MOST_SHRINK: f64 = 0.1;
/// Two unit vectors that are farther apart than this point against each other; at a right angle it is 1.41.
pub(super) const AGAINST: f64 = 1.5;
/// A value below this share of its scale is too near zero to measure a fall against.
pub(super) const NEAR_ZERO: f64 = 1e-3;
/// The tries of one step: enough to shrink it to the least, and to close in on an event.
pub(super) const MOST_ATTEMPTS: usize = 60;
/// A step grows by up to this to land on something, rather than leave a sliver for the next.
pub(super) const STRETCH_TO_LAND: f64 = 1.1;
/// An event is reached within this share of its threshold.
pub(super) const LANDED: f64 = 1e-8;
/// Of the tolerance: how far a step may miss a smooth peak. Each further digit costs only half a step.
pub(super) const TOP_PRECISION: f64 = 0.01;
/// Of the tolerance: how high a bump of a jagged law may hide above the peak. That bound is far from tight.
pub(super) const UNSEEN_PEAK: f64 = 0.1;
/// The reversal that memory may miss in one step of a first pass, as a share of the scales.
pub(super) const MISSED_REVERSAL: f64 = 1e-4;
/// Of the tolerance: the force by which memory must change a state before it counts as having unloaded.
pub(super) const UNLOADED: f64 = 0.1;
/// Of the tolerance: a smaller rise of the load is none, so that a plateau counts from its start.
pub(super) const LEVEL: f64 = 1e-3;

// Paths that lead nowhere.

/// A record must be beaten by this share of its scale to count as progress.
pub(super) const PROGRESS: f64 = 1e-4;
/// Newton iterations without progress after which a path is lost. A whole path usually takes 300.
pub(super) const MOST_IDLE_WORK: f64 = 2500.0;
/// The most steps on one leg, those added for each piece of the law, and the most jumps. They only ensure
/// that every run ends.
pub(super) const MOST_STEPS: usize = 20_000;
pub(super) const STEPS_PER_PIECE: usize = 20;
pub(super) const MOST_JUMPS: usize = 50;
/// The share of the displacement by which a state past a corner is sought: a small part of any step,
/// and less if the load rises steeply there.
pub(super) const SLIP_PAST: [f64; 2] = [1e-4, 3e-6];
/// The shares of the displacement by which a dynamic jump goes on, tried in turn. The first must clear a maximum that was found only roughly.
pub(super) const JUMP_BEYOND: [f64; 4] = [1e-3, 1e-2, 0.05, 0.2];
/// A jump that needs only the first of those shares, and loses no load, is a plain step.
pub(super) const PLAIN_JUMP: f64 = 2.0 * JUMP_BEYOND[0];
/// A descent may take this many iterations, and two for each cell that its front has to cross.
pub(super) const SETTLING_ITERATIONS: usize = 1000;
/// Newton's method takes over from a descent whose corrections are this small.
pub(super) const SETTLED: f64 = 1e-3;
/// It is also tried after this many iterations of a descent, which is slow near its end. A descent that
/// only creeps for as long has arrived at a neutral state, as of a plate that has all but come off.
pub(super) const RETRY_NEWTON: usize = 50;
/// A descent whose corrections are this small has arrived.
pub(super) const AT_REST: f64 = 1e-7;

// Endings.

/// A bond that cannot slide off has failed once this share of it has debonded. The rest takes ever more load.
pub(super) const FAILED_SHARE: f64 = 0.9;
/// A law that only tends to zero is followed until the load is this share of the peak.
pub(super) const FADED_SHARE: f64 = 0.01;
/// A reinforcement without a strength is followed to this many yield strains. Steel breaks at about 50.
pub(super) const MOST_YIELD_STRAINS: f64 = 200.0;
/// An elastic reinforcement is followed to this many times the force that its bond takes, well before rounding slips it.
pub(super) const MOST_BOND_FORCES: f64 = 1e7;

// Profiles.

/// The most nodes in a profile, and about how many are kept: enough for a plot and its slider.
pub(super) const PROFILE_NODES: usize = 2001;
pub(super) const PROFILES: usize = 60;
/// The length of path between two profiles while its whole length is not yet known.
pub(super) const PROFILE_SPACING: f64 = 0.04;

// Estimate and refinement.

/// The estimate is this much above the leading term of the error, for the terms that follow.
pub(super) const SAFETY: f64 = 1.5;
/// The error of damaged cells counts this many times: the load also ripples as each of their nodes loads again.
pub(super) const DAMAGE_RIPPLE: f64 = 3.0;
/// Of the tolerance: what the last correction, ramps, valleys and the search for the peak may add together.
pub(super) const SMALL_ERRORS: f64 = 0.03;
/// Of the tolerance: what the mesh may always add, even if a rough law has used up the rest.
pub(super) const LEAST_ALLOWED: f64 = 0.3;
/// The tolerance is that of the peak. Other points may be off by this many times as much.
pub(super) const CURVE_ALLOWANCE: f64 = 8.0;
/// The gap between work and energy that calls for another pass: half of what the run's check allows.
pub(super) const ENERGY_GAP: f64 = 1e-3;
/// Shorter steps than this share of the first pass's no longer close a gap in the energy.
pub(super) const LEAST_STEP_FACTOR: f64 = 0.03;
/// This limit only ensures that refinement ends. Most paths need none or one.
pub(super) const MOST_REFINEMENTS: usize = 9;
/// A path that reaches less than this share of a scale is traced again, or it would have too few points.
pub(super) const RESCALE: f64 = 0.45;
/// Over √tolerance: the cells of the first mesh, before those for its length. Fitted so that it is mostly the last.
pub(super) const FIRST_CELLS: f64 = 0.3;
/// Over √tolerance: the cells that the first mesh gets for each transfer length.
pub(super) const FIRST_CELLS_PER_LENGTH: f64 = 0.09;
/// Fitted factors on the first mesh: of a beam or a bar that yields or pulls out, of a long joint whose law
/// has a residual stress, of one whose law has none, and of a short joint.
pub(super) const BEAM_OR_BAR_CELLS: f64 = 1.6;
pub(super) const FRICTION_TAIL_CELLS: f64 = 1.35;
pub(super) const LONG_JOINT_CELLS: f64 = 0.85;
pub(super) const SHORT_JOINT_CELLS: f64 = 1.05;
/// A further factor on the first mesh if the law has a drop, which puts the peak on a corner.
pub(super) const DROP_CELLS: f64 = 1.15;
/// A further factor on the first mesh of a pull-pull joint, which has a front at each end.
pub(super) const PULL_PULL_CELLS: f64 = 1.5;
/// The estimate holds only on a mesh with this many cells, and so many more for each transfer length.
pub(super) const LEAST_CELLS: f64 = 8.0;
pub(super) const LEAST_CELLS_PER_LENGTH: f64 = 4.0;
/// Of the tolerance: what the cap may cost on the first mesh.
pub(super) const CAP_LOSS: f64 = 0.32;
/// Of the tolerance: the error of raising a valley's bottom, which the defects do not hold.
pub(super) const FLOOR_ERROR: f64 = 0.1;
/// Over √tolerance: the cells that keep the error of a raised valley within its share.
pub(super) const FLOORED_CELLS: f64 = 4.0;
/// The most that one pass is finer than the last. An estimate that asks for more comes from a mesh too coarse to trust.
pub(super) const MOST_REFINEMENT: f64 = 16.0;
/// A finer mesh gets this much more than the estimate asks for, so that it need not be refined again.
pub(super) const REFINEMENT_MARGIN: f64 = 1.15;

// Refinement under memory.

/// The tightest tolerance of the first mesh, whose defects then tell how fine the next must be.
pub(super) const PILOT_TOLERANCE: f64 = 1e-4;
/// The order of convergence under friction, where the place at which sliding stops passes one cell at a time.
pub(super) const FRICTION_ORDER: f64 = 1.5;
/// Over √tolerance: the fewest cells under friction. On fewer, three passes have agreed at five times the tolerance.
pub(super) const FRICTION_CELLS: f64 = 1.6;
/// Two passes differ by this factor at least, or their difference would be noise.
pub(super) const LEAST_REFINEMENT: f64 = 1.5;
/// Up to this factor all cells and steps are refined alike. Beyond it, finding out which need it saves more than it costs.
pub(super) const EVEN_REFINEMENT: f64 = 2.0;
/// Short cells reach this many old cells past the place that needs them, since the next pass's fronts lie a little elsewhere.
pub(super) const GRADING_MARGIN: usize = 3;
/// For the sake of memory a pass is at most this much finer than the last, since coarse passes overstate its error.
pub(super) const MOST_MEMORY_REFINEMENT: f64 = 6.0;
/// Of the tolerance: once all steps together miss no more, only the mesh is refined.
pub(super) const NEGLIGIBLE_REVERSALS: f64 = 0.02;
/// The cells times iterations after which a run gives its estimate as it is, with a warning. At the default
/// tolerance that is about a second, though the first pass is never cut short.
pub(super) const MOST_WORK: f64 = 1.1e7;
/// The limit on the work of strain-based cells, of which ordinary steel plates need more.
pub(super) const MOST_STRAIN_BASED_WORK: f64 = 3e7;
/// The work of a pass grows with this power of its cells, since a finer mesh also takes more steps.
pub(super) const WORK_GROWTH: f64 = 1.33;
/// Steps are kept short for memory's sake until this many times the energy of the last answer is spent.
pub(super) const PAST_THE_ANSWERS: f64 = 1.02;
/// A long line may always take the work of this many iterations on its first mesh.
pub(super) const MOST_WORK_PER_CELL: f64 = 1500.0;
/// A pass that takes this many times the work that was left or expected is given up for the one before.
pub(super) const OVERRUN: f64 = 1.5;
/// The error that is stated if no second pass could tell it. First passes have been off by 2 %.
pub(super) const UNTOLD_ERROR: f64 = 0.03;
/// A path of more steps than this resolves single cells, so that its work grows with their square.
pub(super) const RAGGED_STEPS: usize = 300;
