-- Times are Unix milliseconds.
create table journal (
    position integer primary key autoincrement,
    time integer not null,
    type text not null,
    id text not null unique,
    body text not null,
    zone text,
    held text,
    replaces text,
    expires integer
);

create table histories (
    digest text primary key,
    samples blob not null
);

create table refused (
    number integer primary key autoincrement,
    time integer not null,
    type text not null,
    reason text not null,
    body blob not null
);

create table cases (
    name text primary key,
    version integer not null,
    state text not null
);

create table plans (
    case_name text not null,
    sequence integer not null,
    id text not null unique,
    time integer not null,
    position integer not null,
    reason text not null,
    uses text not null,
    gate_closure integer,
    -- 1 once it has turned out to be the last plan before that gate.
    bid integer not null default 0,
    document blob not null,
    primary key (case_name, sequence)
);

create table outbox (
    number integer primary key autoincrement,
    time integer not null,
    case_name text not null,
    type text not null,
    id text not null unique,
    body text not null,
    sent integer
);

create index outbox_unsent on outbox (number) where sent is null;
create index outbox_latest on outbox (case_name, type, number);
