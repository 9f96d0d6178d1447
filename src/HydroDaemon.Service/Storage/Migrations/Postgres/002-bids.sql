create table bids (
    case_name text not null,
    id text not null,
    revision bigint not null,
    -- That of the plan that it was made from.
    sequence bigint not null,
    prepared bigint not null,
    deadline bigint not null,
    delivery_end bigint not null,
    document bytea not null,
    primary key (id, revision)
);

create index bids_running on bids (case_name, delivery_end);
create index journal_of_bids on journal (time) where type in ('bid-approval', 'reserve-result');
