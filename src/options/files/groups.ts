export { groupBy as groupsOf } from '../../codec/group';
