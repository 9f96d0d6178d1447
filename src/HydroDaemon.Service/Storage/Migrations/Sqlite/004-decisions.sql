-- With this, finding what people have decided does not pass over all the values of series.
create index journal_of_decisions on journal (position)
    where type in ('bid-approval', 'import', 'override', 'release', 'withdrawal');
