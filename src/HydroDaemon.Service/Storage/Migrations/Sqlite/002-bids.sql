create table bids (
    case_name text not null,
    id text not null,
    revision integer not null,
    -- That of the plan that it was made from.
    sequence integer not null,
    prepared integer not null,
    deadline integer not null,
    delivery_end integer not null,
    document blob not null,
    primary key (id, revision)
);

create index bids_running on bids (case_name, delivery_end);
create index journal_of_bids on journal (time) where type in ('bid-approval', 'reserve-result');
