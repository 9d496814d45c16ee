// The components. Each is exported from the module, and ../addresses.ts sets it by name.

/** A column's address, typed so that it reads and rounds like the typed array over the same bytes. */
@unmanaged
class Column<Stored, Value> {
  /** A row's address. */
  @inline
  at(row: i32): usize {
    return changetype<usize>(this) + (usize(row) << alignof<Stored>());
  }

  @inline
  @operator("[]")
  get(row: i32): Value {
    return load<Stored>(this.at(row)) as Value;
  }

  @inline
  @operator("[]=")
  set(row: i32, value: Value): void {
    store<Stored>(this.at(row), value as Stored);
  }
}

export type Floats = Column<f32, f64>;
export type Doubles = Column<f64, f64>;
export type Integers = Column<i32, i32>;

export let agents = changetype<Integers>(0);
export let agentsById = changetype<Integers>(0);
export let ids = changetype<Integers>(0);
export let species = changetype<Integers>(0);
export let positionX = changetype<Floats>(0);
export let positionY = changetype<Floats>(0);
export let velocityX = changetype<Floats>(0);
export let velocityY = changetype<Floats>(0);
export let previousX = changetype<Floats>(0);
export let previousY = changetype<Floats>(0);
export let previousVx = changetype<Floats>(0);
export let previousVy = changetype<Floats>(0);
export let previousHeading = changetype<Floats>(0);
export let mass = changetype<Floats>(0);
export let bodyRadius = changetype<Floats>(0);
export let minSpeed = changetype<Floats>(0);
export let maxSpeed = changetype<Floats>(0);
export let maxForce = changetype<Floats>(0);
export let sightRadius = changetype<Floats>(0);
export let sightCone = changetype<Floats>(0);
export let maskLow = changetype<Integers>(0);
export let urgentX = changetype<Doubles>(0);
export let urgentY = changetype<Doubles>(0);
export let ordinaryX = changetype<Doubles>(0);
export let ordinaryY = changetype<Doubles>(0);
export let forceX = changetype<Doubles>(0);
export let forceY = changetype<Doubles>(0);
export let cell = changetype<Integers>(0);
export let place = changetype<Integers>(0);
export let cellStart = changetype<Integers>(0);
export let records = changetype<Floats>(0);
export let nearestObstacles = changetype<Floats>(0);
/** The distance from one column of a Neighborhood sum to the next. */
export let columnBytes: usize = 0;
