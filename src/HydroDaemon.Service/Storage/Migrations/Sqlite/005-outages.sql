-- The sequence of the plan before, where that is not one less. It is 0 if there was none.
alter table plans add column skipped_from integer;

-- One row, which every daemon rewrites every few seconds to learn whether it can still write.
create table write_probe (
    id integer primary key,
    rounds integer not null,
    ballast blob not null
);
